using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Finds short closed walks through every site of a connected map, or through some stops.</summary>
internal sealed class Tours
{
    /// <summary>On a larger map the reference tour would take longer than a plan.</summary>
    public const int MostReferenceSites = 5000;

    private const int ReferenceSearches = 2;
    private const int MostReferenceKicks = 30_000;

    /// <summary>The length of each site's neighbour list. Good tours seldom leap beyond it.</summary>
    private const int Neighbours = 10;

    // More kicks than these seldom shorten a tour.
    private const int KicksPerSite = 100;
    private const int MostKicks = 200_000;

    /// <summary>The rough work of Dijkstra's method for each site that it reaches.</summary>
    private const double WorkPerPair = 100;

    private readonly SiteMap _map;
    private readonly int[] _stops;

    // These are by the index of a stop. A site that is none has −1.
    private readonly int[] _stopAt;
    private readonly float[][] _times;
    private readonly int[][] _nearest;

    /// <summary>The stops, which are all sites unless given, must be two or more and all reach each other.</summary>
    public Tours(SiteMap map, ComputeThreadPool pool, int[]? stops = null)
    {
        _stops = stops ?? [.. Enumerable.Range(0, map.Count)];
        _stopAt = [.. Enumerable.Repeat(-1, map.Count)];
        foreach ((int stop, int site) in _stops.Index())
            _stopAt[site] = stop;

        double pairs = (double)_stops.Length * _stops.Length;
        Limits.RequireMemory(sizeof(float) * pairs, "the search for a tour");
        _map = map;
        _times = new float[_stops.Length][];
        _nearest = new int[_stops.Length][];
        Symmetric = map.FirstAsymmetricLink() is null;
        pool.SizedFor(WorkPerPair * pairs).Run(_stops.Length, MeasureFrom);
    }

    /// <summary>Whether every link has a way back that takes the same time.</summary>
    public bool Symmetric { get; }

    /// <summary>The kicks after which more seldom shorten a tour of this map.</summary>
    public int Thorough => Math.Min(KicksPerSite * _stops.Length, MostKicks);

    /// <summary>The length of a tour that was improved once and never kicked.</summary>
    public double RoughLength()
    {
        int[] order = new TourSearch(_times, _nearest, Symmetric, new RandomStream(0)).Run(kicks: 0, default);
        double trips = order.Select((stop, place) => (double)_times[stop][order[(place + 1) % order.Length]]).Sum();
        return trips + _stops.Sum(_map.Conditions.DwellAt);
    }

    public Tour Find(RandomStream random, int kicks, CancellationToken cancellation)
    {
        int[] order = new TourSearch(_times, _nearest, Symmetric, random).Run(kicks, cancellation);
        List<int> walk = [];
        for (int place = 0; place < order.Length; place++)
        {
            int next = _stops[order[(place + 1) % order.Length]];
            walk.AddRange(ShortestPaths.From(_map, _stops[order[place]], next).To(next));
        }
        return new Tour(_map, [.. walk]);
    }

    /// <summary>The tour that plans are compared with. For one seed it is always the same.</summary>
    public Tour Reference(long seed, ComputeThreadPool pool)
    {
        int kicks = Math.Min(Thorough, MostReferenceKicks);
        Tour[] found = pool.Map(ReferenceSearches, k => Find(new RandomStream(seed, 0, k), kicks, pool.Cancellation));
        return found.MinBy(tour => tour.Length)!;
    }

    private void MeasureFrom(int stop)
    {
        // The search meets sites in order of distance, so the first it meets are the nearest.
        List<int> nearest = [];
        double[] times = ShortestPaths.From(_map, [_stops[stop]], isGoal: site =>
        {
            int other = _stopAt[site];
            if (other >= 0 && other != stop && nearest.Count < Neighbours && !nearest.Contains(other))
                nearest.Add(other);
            return false;
        }).Times;
        // Every tour dwells at every stop. Leaving that out keeps a trip as long as its way back.
        _times[stop] = Array.ConvertAll(
            _stops, site => (float)_map.Conditions.TravelTime(_stops[stop], site, times[site]));
        _nearest[stop] = [.. nearest];
    }
}
