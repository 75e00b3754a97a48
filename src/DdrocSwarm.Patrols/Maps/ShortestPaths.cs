namespace DdrocSwarm.Patrols;

/// <summary>The quickest ways from one site to all others, by Dijkstra's method.</summary>
internal sealed class ShortestPaths
{
    private readonly int[] _previous;

    private ShortestPaths(double[] times, int[] previous) => (Times, _previous) = (times, previous);

    /// <summary>The travel time to each site; infinite where there is no way, or the search stopped short.</summary>
    public double[] Times { get; }

    /// <summary>Searches from a site, and stops early once the way to <paramref name="until"/> is final.</summary>
    public static ShortestPaths From(SiteMap map, int start, int until = -1)
    {
        double[] times = new double[map.Count];
        int[] previous = new int[map.Count];
        Array.Fill(times, double.PositiveInfinity);
        (times[start], previous[start]) = (0, -1);
        PriorityQueue<int, double> open = new();
        open.Enqueue(start, 0);
        while (open.TryDequeue(out int site, out double time) && site != until)
        {
            if (time > times[site])
                continue;
            foreach (Link link in map.LinksFrom(site))
            {
                if (time + link.Time < times[link.To])
                {
                    (times[link.To], previous[link.To]) = (time + link.Time, site);
                    open.Enqueue(link.To, times[link.To]);
                }
            }
        }
        return new ShortestPaths(times, previous);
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
