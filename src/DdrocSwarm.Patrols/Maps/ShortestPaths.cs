namespace DdrocSwarm.Patrols;

/// <summary>The quickest ways from one site to all others, by Dijkstra's method.</summary>
internal sealed class ShortestPaths
{
    private readonly int[] _previous;

    private ShortestPaths(double[] times, int[] previous, int goal)
    {
        Times = times;
        Goal = goal;
        _previous = previous;
    }

    /// <summary>The travel time to each site; infinite where there is no way, and not final beyond the goal.</summary>
    public double[] Times { get; }

    /// <summary>The goal at which the search stopped, or −1.</summary>
    public int Goal { get; }

    public static ShortestPaths From(SiteMap map, int start, int goal = -1) =>
        From(map, [start], site => site == goal);

    /// <summary>Searches from the nearest of several sites, and stops at the first goal.</summary>
    public static ShortestPaths From(SiteMap map, ReadOnlySpan<int> starts, Predicate<int> isGoal)
    {
        double[] times = new double[map.Count];
        int[] previous = new int[map.Count];
        Array.Fill(times, double.PositiveInfinity);
        PriorityQueue<int, double> open = new();
        foreach (int start in starts)
        {
            times[start] = 0;
            previous[start] = -1;
            open.Enqueue(start, 0);
        }
        while (open.TryDequeue(out int site, out double time))
        {
            if (isGoal(site))
                return new ShortestPaths(times, previous, site);
            if (time > times[site])
                continue;
            foreach (Link link in map.LinksFrom(site))
            {
                double arrival = time + link.Time;
                if (arrival < times[link.To])
                {
                    times[link.To] = arrival;
                    previous[link.To] = site;
                    open.Enqueue(link.To, arrival);
                }
            }
        }
        return new ShortestPaths(times, previous, -1);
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
}
