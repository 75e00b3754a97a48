using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>The docks, and the ways between them and every site that one charge is enough for.</summary>
internal sealed class DockNetwork
{
    /// <summary>The share of a charge by which a way may differ when its times are summed in another order.</summary>
    public const double Rounding = 1e-9;

    private readonly int[] _docks;
    private readonly double[] _toDock;

    /// <summary>From each dock to each site.</summary>
    private readonly double[][] _fromDock;

    /// <summary>From each dock to each other, by way of others where need be, and with the charging at each.</summary>
    private readonly double[,] _betweenDocks;

    /// <param name="map">The map, with dwell in its times.</param>
    /// <param name="docks">The sites that have a dock.</param>
    /// <param name="battery">The battery.</param>
    /// <exception cref="InputException">A robot would run flat on the way to some site.</exception>
    public DockNetwork(SiteMap map, int[] docks, Battery battery)
    {
        _docks = docks;
        Battery = battery;
        SiteMap reversed = map.WithLinks(map.Links.Select(link => new Link(link.To, link.From, link.Time)));
        _toDock = ShortestPaths.From(reversed, docks, _ => false).Times;
        _fromDock = Array.ConvertAll(docks, dock => ShortestPaths.From(map, dock).Times);
        _betweenDocks = TimesBetweenDocks();
        RequireSitesInReach(map);
        RequireDocksInReach(map);

        double reserve = _toDock.Max() + map.Links.Max(link => link.Time);
        UsualRun = Math.Max(battery.Run - reserve, battery.Run / 2);
        Cycle = UsualRun * (1 + battery.Charge / battery.Run);
        AwayShare = Math.Min(1, (Cycle - UsualRun + reserve) / Cycle);
    }

    public Battery Battery { get; }

    /// <summary>How long a robot of a team runs between its turns: little enough to spare a way to a dock.</summary>
    public double UsualRun { get; }

    /// <summary>The time from one of its turns to the next.</summary>
    public double Cycle { get; }

    /// <summary>The most of that time that it spends on the way to a dock and on it.</summary>
    public double AwayShare { get; }

    private IEnumerable<int> DockIndices => Enumerable.Range(0, _docks.Length);

    public double TimeToDock(int site) => _toDock[site];

    /// <summary>Of the docks that a charge still reaches, the one that is the quickest way to a target.</summary>
    public int BestDock(ShortestPaths ways, double charge, int target, int except)
    {
        double range = charge + Rounding * Battery.Run;
        IEnumerable<int> inRange = DockIndices.Where(k => _docks[k] != except && ways.Times[_docks[k]] <= range);
        return _docks[inRange.MinBy(k => ways.Times[_docks[k]] + TimeOnward(k, target))];
    }

    private double RoundTrip(int dock, int site) => _fromDock[dock][site] + _toDock[site];

    private double TimeOnward(int dock, int target) => DockIndices
        .Where(last => RoundTrip(last, target) <= Battery.Run)
        .Min(last => _betweenDocks[dock, last] + _fromDock[last][target]);

    // Floyd and Warshall's method, over the hops that one charge is enough for.
    private double[,] TimesBetweenDocks()
    {
        double[,] times = new double[_docks.Length, _docks.Length];
        (int From, int To)[] pairs = [.. DockIndices.SelectMany(from => DockIndices.Select(to => (from, to)))];
        foreach ((int from, int to) in pairs.Where(pair => pair.From != pair.To))
        {
            double hop = _fromDock[from][_docks[to]];
            times[from, to] = hop <= Battery.Run ? hop + Battery.Charge : double.PositiveInfinity;
        }
        foreach (int via in DockIndices)
        {
            foreach ((int from, int to) in pairs)
                times[from, to] = Math.Min(times[from, to], times[from, via] + times[via, to]);
        }
        return times;
    }

    private void RequireSitesInReach(SiteMap map)
    {
        double[] trips = [.. _toDock.Select((_, site) => DockIndices.Min(dock => RoundTrip(dock, site)))];
        double longest = trips.Max();
        if (longest <= Battery.Run)
            return;
        string sites = Text.Some(map.Sites.Where((_, site) => trips[site] > Battery.Run));
        throw new InputException(
            Text.Of($"A robot would run flat on its way to {sites} and back: a charge lasts {Battery.Run:G6}, ")
                + Text.Of($"and the longest trip from a dock to a dock takes {longest:G6}."),
            "Add a --dock nearer there, or give a --battery that lasts at least as long as that trip.");
    }

    private void RequireDocksInReach(SiteMap map)
    {
        foreach (int from in DockIndices)
        {
            foreach (int to in DockIndices.Where(to => double.IsInfinity(_betweenDocks[from, to])))
            {
                throw new InputException(
                    $"A robot would run flat between the docks '{map.Sites[_docks[from]]}' "
                        + $"and '{map.Sites[_docks[to]]}'.",
                    "Add a --dock between them, or give a --battery that lasts longer.");
            }
        }
    }
}
