using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The part of a map that one robot patrols; the whole of it for a single robot.</summary>
/// <param name="Map">The sites and links it may use.</param>
/// <param name="Sites">The index on the whole map of each of those sites.</param>
/// <param name="Owned">How many of them, from the first, it answers for. It only passes through the rest.</param>
/// <param name="Shares">The visit shares it must keep, or null if they are free.</param>
internal sealed record Zone(SiteMap Map, int[] Sites, int Owned, double[]? Shares)
{
    public static Zone Whole(SiteMap map, double[]? shares) =>
        new(map, [.. Enumerable.Range(0, map.Count)], map.Count, shares);

    /// <summary>
    /// The zone for some sites, with the through sites that let a robot get from each to every other.
    /// </summary>
    public static Zone Around(SiteMap map, int[] owned, double[]? shares, bool mayStand)
    {
        List<int> sites = [.. owned];
        if (owned.Length == 1 && !mayStand)
            sites.Add(map.LinksFrom(owned[0]).ToArray().MinBy(link => link.Time).To);
        while (true)
        {
            SiteMap part = map.Part(sites);
            int[] component = Components.Label(part.Count, part.Links.Select(link => (link.From, link.To)));
            HashSet<int> others = [.. sites.Where((_, k) => component[k] != 0)];
            if (others.Count == 0)
                return new Zone(part, [.. sites], owned.Length, SharesAmong(sites, shares));
            // Component 0 has no way out within the zone, so the shortest way out brings in at least one site.
            int[] closed = [.. sites.Where((_, k) => component[k] == 0)];
            ShortestPaths wayOut = ShortestPaths.From(map, closed, others.Contains);
            sites.AddRange(wayOut.To(wayOut.Goal).SkipLast(1));
        }
    }

    /// <summary>The ball over the zones' sites laid end to end, in which a through site has no weight.</summary>
    public static Ball Across(IReadOnlyList<Zone> zones, Ball ball)
    {
        int[] sites = [.. zones.SelectMany(zone => zone.Sites)];
        bool[] isOwned = [.. zones.SelectMany(zone => zone.Sites.Select((_, k) => k < zone.Owned))];
        return ball.Select(sites, isOwned);
    }

    /// <summary>Takes values for the zones' sites laid end to end back to the whole map, from each owner.</summary>
    public static double[] Gather(IReadOnlyList<Zone> zones, IReadOnlyList<double> values)
    {
        double[] gathered = new double[zones.Sum(zone => zone.Owned)];
        int next = 0;
        foreach (Zone zone in zones)
        {
            for (int k = 0; k < zone.Owned; k++)
                gathered[zone.Sites[k]] = values[next + k];
            next += zone.Sites.Length;
        }
        return gathered;
    }

    /// <summary>The ball of an adversary shut in with this zone; an even one if no incident can fall here.</summary>
    public Ball OwnBall(Ball ball) =>
        Sites.Take(Owned).Any(site => ball.Nominal[site] > 0) ? Across([this], ball) : ball.Uniform(Map.Count);

    private static double[]? SharesAmong(List<int> sites, double[]? shares) =>
        shares is null ? null : [.. Weights.Normalise(sites.Select(site => shares[site]), "visit shares")];
}
