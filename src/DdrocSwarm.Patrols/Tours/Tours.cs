using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Finds short closed walks through every site of a connected map, or through some stops.</summary>
/// <param name="map">The map.</param>
/// <param name="pool">The threads that measure the trips between stops.</param>
/// <param name="stops">All sites unless given. They must be two or more, and all reach each other.</param>
internal sealed class Tours(SiteMap map, ComputeThreadPool pool, int[]? stops = null)
{
    private const int ReferenceSearches = 2;

    // The reference tour gets so many kicks, or on a huge map so many for each stop.
    private const int ReferenceKicks = 30_000;
    private const int LeastReferenceKicksPerStop = 3;

    // More kicks than these seldom shorten a tour.
    private const int KicksPerStop = 100;
    private const int MostKicks = 100_000;

    private readonly StopTable _table = new(map, stops ?? [.. Enumerable.Range(0, map.Count)], pool);

    /// <summary>Whether every link has a way back that takes the same time.</summary>
    public bool Symmetric => _table.Symmetric;

    /// <summary>The kicks after which more seldom shorten a tour of this map.</summary>
    public int Thorough => Math.Min(KicksPerStop * _table.Count, MostKicks);

    /// <summary>The length of a tour that was improved once and never kicked.</summary>
    public double RoughLength()
    {
        Trips trips = new(_table);
        int[] order = new TourSearch(trips, new RandomStream(0)).Run(kicks: 0, ProgressCounter.Silent, default);
        return trips.Length(order) + _table.Sites.Sum(_table.Map.Conditions.DwellAt);
    }

    /// <summary>A tour found with so many kicks, which are counted if a counter is given.</summary>
    public Tour Find(RandomStream random, int kicks, CancellationToken cancellation, ProgressCounter? counter = null)
    {
        Trips trips = new(_table);
        int[] order = new TourSearch(trips, random).Run(kicks, counter ?? ProgressCounter.Silent, cancellation);
        return new Tour(_table.Map, trips.Walk(order, cancellation));
    }

    /// <summary>The tour that plans are compared with. For one seed it is always the same.</summary>
    public Tour Reference(long seed, ComputeThreadPool pool, IProgress<PlanProgress>? progress = null)
    {
        int kicks = Math.Max(Math.Min(Thorough, ReferenceKicks), LeastReferenceKicksPerStop * _table.Count);
        // With all pairs at hand it is over in a moment, and not worth a stage of its own.
        IProgress<PlanProgress>? listener = _table.HasAllPairs ? null : progress;
        ProgressCounter counter = new(listener, "finding a tour", ReferenceSearches * kicks);
        Tour Search(int index) => Find(new RandomStream(seed, 0, index), kicks, pool.Cancellation, counter);
        return pool.Map(ReferenceSearches, Search).MinBy(tour => tour.Length)!;
    }
}
