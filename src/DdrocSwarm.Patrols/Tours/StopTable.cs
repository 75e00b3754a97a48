using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The stops of a tour, and the time of the trip from each to its nearest others. Its size grows with the stops and
/// not with their pairs. Stops are known by their index.
/// </summary>
internal sealed class StopTable
{
    /// <summary>With up to this many stops, each is near every other, which takes 12 MB.</summary>
    private const int MostStopsForAllPairs = 1000;

    /// <summary>A search that meets a site with very many links is never local, so hubs raise that number.</summary>
    private const int MostStopsForAllPairsWithHubs = 5000;

    /// <summary>With more stops, the nearest so many are listed in order.</summary>
    private const int ListedOfMany = 40;

    // Times are then kept to so many stops, and to fewer where that would exceed the most pairs. All are powers of 2.
    private const int MostNearStops = 256;
    private const int LeastNearStops = 64;
    private const int MostPairs = 1 << 24;

    /// <summary>The rough work of Dijkstra's method for each site that it reaches.</summary>
    private const double WorkPerPair = 100;

    // The stops are measured in pieces, each with a search of its own whose arrays span the map.
    private const int MostPieces = 64;
    private const int LeastStopsPerPiece = 64;

    private readonly int[] _stopAt;
    private readonly int _nearCount;

    // Each stop has a row of these, the nearest first.
    private readonly int _listed;
    private readonly Trip[] _nearest;

    // The times are in a matrix where all pairs are near, and otherwise in a hash table for each stop.
    private readonly float[]? _matrix;
    private readonly Trip[] _hashed = [];
    private readonly int _slots;

    /// <summary>The stops must be two or more, and all reach each other.</summary>
    public StopTable(SiteMap map, int[] sites, ComputeThreadPool pool)
    {
        Map = map;
        Sites = sites;
        Symmetric = map.FirstAsymmetricLink() is null;
        _stopAt = [.. Enumerable.Repeat(-1, map.Count)];
        foreach ((int stop, int site) in sites.Index())
            _stopAt[site] = stop;

        _listed = Count <= MostStopsForAllPairs ? Count - 1 : ListedOfMany;
        if (Count <= MostStopsForAllPairs || (Count <= MostStopsForAllPairsWithHubs && MostLinks(map) > MostNearStops))
        {
            _nearCount = Count - 1;
            _matrix = new float[Count * Count];
        }
        else
        {
            _nearCount = Math.Clamp(1 << int.Log2(MostPairs / Count), LeastNearStops, MostNearStops);
            _slots = 2 * _nearCount;
            Limits.RequireMemory((double)Unsafe.SizeOf<Trip>() * Count * (_slots + _listed), "the search for a tour");
            _hashed = new Trip[Count * _slots];
            Array.Fill(_hashed, Trip.None);
        }
        _nearest = new Trip[Count * _listed];
        int stopsPerPiece = Math.Max(Count / MostPieces, LeastStopsPerPiece);
        pool.SizedFor(WorkPerPair * Count * _nearCount).Ranges(Count, stopsPerPiece, Measure);
    }

    public SiteMap Map { get; }

    /// <summary>The site of each stop.</summary>
    public int[] Sites { get; }

    public int Count => Sites.Length;

    /// <summary>Whether every link has a way back that takes the same time.</summary>
    public bool Symmetric { get; }

    public bool HasAllPairs => _matrix is not null;

    /// <summary>Whether a map is too large for all pairs, and has a hub that makes local searches as slow.</summary>
    public static bool IsSlowOn(SiteMap map) =>
        (double)map.Count * MostLinks(map) > Math.Pow(MostStopsForAllPairsWithHubs, 2);

    /// <summary>The stop at a site, or −1.</summary>
    public int StopAt(int site) => _stopAt[site];

    /// <summary>The trips from a stop to the nearest others, the shortest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Trip> Nearest(int stop) => _nearest.AsSpan(stop * _listed, _listed);

    /// <summary>The time of a trip, or infinity if it goes to a stop that is not near.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float TimeIfNear(int from, int to) => _matrix is not null ? _matrix[from * Count + to] : Slot(from, to).Time;

    /// <summary>
    /// The time of the trip that a search from one stop found to another. Every tour dwells at every stop, and leaving
    /// that out keeps a trip as long as its way back.
    /// </summary>
    public float TimeFound(ShortestPaths paths, int from, int to) =>
        (float)Map.Conditions.TravelTime(Sites[from], Sites[to], paths.Times[Sites[to]]);

    private static int MostLinks(SiteMap map) => Enumerable.Range(0, map.Count).Max(site => map.LinksFrom(site).Length);

    // The slot that holds a trip, or the free one that would: Fibonacci hashing with linear probing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Trip Slot(int from, int to)
    {
        const uint GoldenRatio = 2654435769;
        for (int slot = (int)(Math.BigMul((uint)to * GoldenRatio, (uint)_slots) >> 32); ; slot++)
        {
            ref Trip trip = ref _hashed[from * _slots + (slot & (_slots - 1))];
            if (trip.To == to || trip.To < 0)
                return ref trip;
        }
    }

    private void Measure(int firstStop, int endStop)
    {
        ShortestPaths paths = new(Map);
        for (int stop = firstStop; stop < endStop; stop++)
            MeasureFrom(stop, paths);
    }

    private void MeasureFrom(int stop, ShortestPaths paths)
    {
        int found = 0;
        paths.Search([Sites[stop]], isGoal: site =>
        {
            int other = _stopAt[site];
            if (other < 0 || other == stop)
                return false;
            Trip trip = new(other, TimeFound(paths, stop, other));
            if (found < _listed)
                _nearest[stop * _listed + found] = trip;
            if (_matrix is null)
                Slot(stop, other) = trip;
            else
                _matrix[stop * Count + other] = trip.Time;
            return ++found == _nearCount;
        });
    }
}
