namespace DdrocSwarm.Patrols;

/// <summary>
/// The quickest ways from one site to all others, by Dijkstra's method. It can be used for one search after another,
/// each of which then costs only as much as the sites that it reaches.
/// </summary>
internal sealed class ShortestPaths
{
    private readonly SiteMap _map;
    private readonly int[] _previous;
    private readonly List<int> _reached = [];
    private readonly PriorityQueue<int, double> _open = new();

    public ShortestPaths(SiteMap map)
    {
        _map = map;
        _previous = new int[map.Count];
        Times = new double[map.Count];
        Array.Fill(Times, double.PositiveInfinity);
    }

    /// <summary>The travel time to each site; infinite where there is no way, and not final beyond the goal.</summary>
    public double[] Times { get; }

    /// <summary>The goal at which the search stopped, or −1.</summary>
    public int Goal { get; private set; } = -1;

    public static ShortestPaths From(SiteMap map, int start, int goal = -1) =>
        new ShortestPaths(map).Search(start, goal);

    /// <summary>Searches from the nearest of several sites, and stops at the first goal.</summary>
    public static ShortestPaths From(SiteMap map, ReadOnlySpan<int> starts, Predicate<int> isGoal) =>
        new ShortestPaths(map).Search(starts, isGoal);

    public ShortestPaths Search(int start, int goal) => Search([start], site => site == goal);

    /// <summary>Replaces the last search. Each site is asked once whether it is a goal, the nearest first.</summary>
    public ShortestPaths Search(ReadOnlySpan<int> starts, Predicate<int> isGoal)
    {
        Forget();
        foreach (int start in starts)
            Reach(start, previous: -1, time: 0);
        while (_open.TryDequeue(out int site, out double time))
        {
            if (time > Times[site])
                continue;
            if (isGoal(site))
            {
                Goal = site;
                break;
            }
            foreach (Link link in _map.LinksFrom(site))
            {
                double arrival = time + link.Time;
                if (arrival < Times[link.To])
                    Reach(link.To, site, arrival);
            }
        }
        return this;
    }

    /// <summary>The sites on the way to a reachable site, without the start and with the end.</summary>
    public List<int> To(int end)
    {
        List<int> way = [];
        for (int site = end; _previous[site] >= 0; site = _previous[site])
            way.Add(site);
        way.Reverse();
        return way;
    }

    private void Reach(int site, int previous, double time)
    {
        Times[site] = time;
        _previous[site] = previous;
        _reached.Add(site);
        _open.Enqueue(site, time);
    }

    private void Forget()
    {
        foreach (int site in _reached)
            Times[site] = double.PositiveInfinity;
        _reached.Clear();
        _open.Clear();
        Goal = -1;
    }
}
