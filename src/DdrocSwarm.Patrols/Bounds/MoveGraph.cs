namespace DdrocSwarm.Patrols;

/// <summary>Every move that a robot could make, stays included, and the shortest travel times between sites.</summary>
internal sealed class MoveGraph
{
    private readonly double[][] _distances;

    /// <summary>The moves may repeat, and must let every site reach every other.</summary>
    public MoveGraph(SiteMap map, IEnumerable<Link> moves)
    {
        Moves = [.. moves.Distinct()];
        Map = map.WithLinks(Moves);
        _distances = [.. Enumerable.Range(0, Map.Count).Select(site => ShortestPaths.From(Map, site).Times)];
    }

    /// <summary>The map whose links are the quickest moves between different sites.</summary>
    public SiteMap Map { get; }

    public Link[] Moves { get; }

    public int Sites => Map.Count;

    /// <summary>The map's links, and a stay at every site if stays are allowed.</summary>
    public static IEnumerable<Link> MovesOn(SiteMap map, double? stay)
    {
        if (stay is not { } time)
            return map.Links;
        IEnumerable<int> sites = Enumerable.Range(0, map.Count);
        return map.Links.Concat(sites.Select(site => new Link(site, site, map.StayTime(site, time))));
    }

    public double Distance(int from, int to) => _distances[from][to];
}
