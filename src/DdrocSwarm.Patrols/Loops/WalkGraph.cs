namespace DdrocSwarm.Patrols;

/// <summary>
/// The moves that a loop may be made of: the map's links by their index, and after them a stay at each site.
/// It knows the quickest ways from a site to its nearest neighbours only, so it needs no table of all pairs.
/// </summary>
internal sealed class WalkGraph
{
    /// <summary>On a map up to this size every site is a neighbour of every other.</summary>
    private const int MostSitesForAllPairs = 200;

    private const int NeighboursOnLargeMaps = 48;

    // Filled on first use. Threads that race there build equal trees.
    private readonly PathTree?[] _trees;

    /// <param name="map">The map.</param>
    /// <param name="stay">How long a stay takes, or null if a loop may not stay.</param>
    public WalkGraph(SiteMap map, double? stay)
    {
        Map = map;
        AllowsStays = stay is not null;
        IEnumerable<int> sites = Enumerable.Range(0, map.Count);
        Link[] moves = [.. map.Links, .. sites.Select(site => new Link(site, site, StayAt(site)))];
        From = [.. moves.Select(move => move.From)];
        To = [.. moves.Select(move => move.To)];
        Time = [.. moves.Select(move => move.Time)];
        Variance = [.. moves.Select(move => map.Conditions.Variance(move.From, move.To, move.Time))];
        WayBack = [.. moves.Select(move => Between(move.To, move.From))];
        _trees = new PathTree?[map.Count];

        double StayAt(int site) => map.StayTime(site, stay ?? double.NaN);
    }

    public SiteMap Map { get; }

    public bool AllowsStays { get; }

    public int[] From { get; }

    public int[] To { get; }

    public double[] Time { get; }

    /// <summary>The variance of each move's time.</summary>
    public double[] Variance { get; }

    /// <summary>The move that undoes each move, or −1 for a one-way link.</summary>
    public int[] WayBack { get; }

    /// <summary>The link between two sites, or the stay if they are the same; −1 if there is no such link.</summary>
    public int Between(int from, int to) => from == to ? Map.Links.Length + from : Map.IndexOf(from, to);

    /// <summary>The site itself and then its neighbours, the nearest first.</summary>
    public int[] Nearest(int site) => TreeOf(site).Sites;

    /// <summary>Adds the links of the quickest way between two sites; false if the second is no neighbour.</summary>
    public bool TryAddPath(int from, int to, List<int> moves)
    {
        PathTree tree = TreeOf(from);
        int node = tree.Sites.AsSpan().IndexOf(to);
        if (node < 0)
            return false;
        int first = moves.Count;
        for (; node > 0; node = tree.Parents[node])
            moves.Add(tree.Links[node]);
        moves.Reverse(first, moves.Count - first);
        return true;
    }

    private PathTree TreeOf(int site) => _trees[site] ??= Grow(site);

    // Dijkstra's method, stopped once enough sites are settled.
    private PathTree Grow(int root)
    {
        int size = Map.Count <= MostSitesForAllPairs ? Map.Count : NeighboursOnLargeMaps;
        List<int> sites = [];
        List<int> parents = [];
        List<int> links = [];
        Dictionary<int, double> arrivals = new() { [root] = 0 };
        PriorityQueue<(int Site, int Parent), double> open = new([((root, -1), 0)]);
        while (sites.Count < size && open.TryDequeue(out (int Site, int Parent) next, out double time))
        {
            if (time > arrivals[next.Site])
                continue;
            links.Add(next.Parent < 0 ? -1 : Map.IndexOf(sites[next.Parent], next.Site));
            parents.Add(next.Parent);
            sites.Add(next.Site);
            foreach (Link link in Map.LinksFrom(next.Site))
            {
                double arrival = time + link.Time;
                if (arrival >= arrivals.GetValueOrDefault(link.To, double.PositiveInfinity))
                    continue;
                arrivals[link.To] = arrival;
                open.Enqueue((link.To, sites.Count - 1), arrival);
            }
        }
        return new PathTree([.. sites], [.. parents], [.. links]);
    }

    /// <summary>A shortest-path tree. Each node has its site, its parent node and the link from that.</summary>
    private sealed record PathTree(int[] Sites, int[] Parents, int[] Links);
}
