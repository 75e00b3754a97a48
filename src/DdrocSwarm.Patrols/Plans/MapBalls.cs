using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Balls over the sites of a map.</summary>
public static class MapBalls
{
    // The table of travel times for this many sites takes 800 MB.
    private const int MaxTransportSites = 10_000;

    // Each step of a design looks at all pairs of sites, and a certificate's work grows with their cube.
    private const int MaxTransportDesignSites = 2_000;

    // The nanoseconds for each pair of sites that smoothing a transport ball's worst case takes.
    private const double SmoothingCostPerPair = 30;

    // Times that differ by less are the same time, added up in another order.
    private const double TimeTolerance = 1e-9;

    /// <summary>
    /// The ball in which incidents may be moved from the nominal sites by <paramref name="radius"/> on average, in
    /// shortest travel time on the map's clock.
    /// </summary>
    /// <exception cref="InputException">The map is too large or not connected, or the weights do not fit.</exception>
    public static Ball TransportBall(this SiteMap map, IEnumerable<double> nominal, double radius)
    {
        double[] weights = [.. nominal];
        if (weights.Length != map.Count)
        {
            throw new InputException(
                Text.Of($"There are {weights.Length} nominal weights for {map.Count} sites."),
                "Give one for each site.");
        }
        if (map.Count > MaxTransportSites)
        {
            throw new InputException(
                Text.Of($"A transport ball takes up to {MaxTransportSites:N0} sites, and the map has {map.Count:N0}."),
                "Use --ball variation, which needs no travel times between all sites.");
        }
        Limits.RequireMemory((double)sizeof(double) * map.Count * map.Count, "a transport ball");
        map.RequireConnected();
        SiteMap separated = map.Separated([]);
        var times = Enumerable.Range(0, map.Count).Select(site => ShortestPaths.From(separated, site).Times);
        return Ball.Transport(weights, radius, [.. times]);
    }

    internal static Ball BallOf(this SiteMap map, BallKind kind, IEnumerable<double> nominal, double radius) =>
        kind == BallKind.Transport ? map.TransportBall(nominal, radius) : Ball.Of(kind, nominal, radius);

    /// <summary>The nanoseconds that a smoothed worst case takes; 0 if that is little beside a chain's.</summary>
    internal static double SmoothingCost(this Ball ball) =>
        ball is { Kind: BallKind.Transport, IsPoint: false } ? SmoothingCostPerPair * ball.Count * ball.Count : 0;

    /// <summary>Refuses a design that would take hours for its ball alone. A given chain may still be judged.</summary>
    internal static void RequireAffordableDesign(this Ball ball)
    {
        if (ball is not { Kind: BallKind.Transport, IsPoint: false, Count: > MaxTransportDesignSites })
            return;
        throw new InputException(
            Text.Of($"A design against a transport ball takes up to {MaxTransportDesignSites:N0} sites, ")
                + Text.Of($"and the map has {ball.Count:N0}."),
            "Use --ball variation, which needs no travel times between all sites.");
    }

    /// <summary>A plan file names only the kind of its ball, so a transport ball must go by the map's times.</summary>
    internal static void RequireOwnDistances(this SiteMap map, Ball ball)
    {
        if (ball.Set is not TransportSet set)
            return;
        for (int site = 0; site < map.Count; site++)
        {
            double[] times = ShortestPaths.From(map, site).Times;
            double[] distances = set.Distances[site];
            if (times.Where((time, to) => Math.Abs(time - distances[to]) > TimeTolerance * time).Any())
            {
                throw new InputException(
                    "The distances of the transport ball are not the map's shortest travel times.",
                    "Make the ball with TransportBall on this very map.");
            }
        }
    }
}
