using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Finds short closed walks through every site of a connected map.</summary>
internal sealed class Tours
{
    /// <summary>The length of each site's neighbour list. Good tours seldom leap beyond it.</summary>
    private const int Neighbours = 10;

    // More kicks than these seldom shorten a tour.
    private const int KicksPerSite = 100;
    private const int MostKicks = 200_000;

    /// <summary>The rough work of Dijkstra's method for each site that it reaches.</summary>
    private const double WorkPerPair = 100;

    private readonly SiteMap _map;
    private readonly float[][] _times;
    private readonly int[][] _nearest;

    public Tours(SiteMap map, ComputeThreadPool pool)
    {
        double pairs = (double)map.Count * map.Count;
        Limits.RequireMemory(sizeof(float) * pairs, "the search for a tour");
        _map = map;
        _times = new float[map.Count][];
        _nearest = new int[map.Count][];
        Symmetric = map.FirstAsymmetricLink() is null;
        pool.SizedFor(WorkPerPair * pairs).Run(map.Count, MeasureFrom);
    }

    /// <summary>Whether every link has a way back that takes the same time.</summary>
    public bool Symmetric { get; }

    /// <summary>The kicks after which more seldom shorten a tour of this map.</summary>
    public int Thorough => Math.Min(KicksPerSite * _map.Count, MostKicks);

    /// <summary>The length of a tour that was improved once and never kicked.</summary>
    public double RoughLength()
    {
        int[] order = new TourSearch(_times, _nearest, Symmetric, new RandomStream(0)).Run(kicks: 0, default);
        return order.Select((site, place) => (double)_times[site][order[(place + 1) % order.Length]]).Sum();
    }

    public Tour Find(RandomStream random, int kicks, CancellationToken cancellation)
    {
        int[] order = new TourSearch(_times, _nearest, Symmetric, random).Run(kicks, cancellation);
        List<int> walk = [];
        for (int place = 0; place < order.Length; place++)
        {
            int next = order[(place + 1) % order.Length];
            walk.AddRange(ShortestPaths.From(_map, order[place], next).To(next));
        }
        return new Tour(_map, [.. walk]);
    }

    private void MeasureFrom(int site)
    {
        // The search meets sites in order of distance, so the first it meets are the nearest.
        List<int> nearest = [];
        double[] times = ShortestPaths.From(_map, [site], isGoal: other =>
        {
            if (other != site && nearest.Count < Neighbours && !nearest.Contains(other))
                nearest.Add(other);
            return false;
        }).Times;
        _times[site] = Array.ConvertAll(times, time => (float)time);
        _nearest[site] = [.. nearest];
    }
}
