using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The part of a map that one robot patrols; the whole of it for a single robot.</summary>
/// <param name="Map">The sites and links it may use.</param>
/// <param name="Sites">The index on the whole map of each of those sites.</param>
/// <param name="Owned">How many of them, from the first, it answers for. It only passes through the rest.</param>
/// <param name="Shares">The visit shares it must keep, or null if they are free.</param>
internal sealed record Zone(SiteMap Map, int[] Sites, int Owned, double[]? Shares)
{
    public static Zone Whole(SiteMap map, double[]? shares) => new(map, [.. Enumerable.Range(0, map.Count)], map.Count, shares);

    /// <summary>The zone for some sites, with the through sites added that let a robot get from each of them to every other.</summary>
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
                return new Zone(part, [.. sites], owned.Length,
                    shares is null ? null : [.. Weights.Normalise(sites.Select(site => shares[site]), "visit shares")]);
            // Component 0 has no way out within the zone, so the shortest way out brings in at least one site.
            ShortestPaths way = ShortestPaths.From(map, [.. sites.Where((_, k) => component[k] == 0)], others.Contains);
            sites.AddRange(way.To(way.Goal).SkipLast(1));
        }
    }

    /// <summary>The ball over the zones' sites laid end to end, in which a through site has no weight.</summary>
    public static Ball Across(IReadOnlyList<Zone> zones, Ball ball) =>
        Ball.FromWeights(zones.SelectMany(zone => zone.Sites.Select((site, k) => k < zone.Owned ? ball.Nominal[site] : 0)), ball.Radius);

    /// <summary>Takes values for the zones' sites laid end to end back to the whole map, from each site's owner.</summary>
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
}
