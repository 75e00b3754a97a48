using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Finds a short cyclic order of stops by iterated local search: it starts from the nearest-neighbour tour, and kicks
/// each local optimum with a double bridge.
/// </summary>
internal sealed class TourSearch(Trips trips, RandomStream random)
{
    /// <summary>A double bridge needs three segments and two stops beside them.</summary>
    private const int LeastStopsToKick = 5;

    /// <summary>A kick's segments are up to 2, 4, … or 2⁷ stops long, so most kicks are local and quick.</summary>
    private const int KickScales = 7;

    /// <summary>A kick that would add a trip to a far stop is drawn again, up to so many times.</summary>
    private const int MostDraws = 20;

    /// <summary>Where some stops are far, the search has up to so many rounds, each from a new listing.</summary>
    private const int MostRounds = 10;

    private readonly StopTable _table = trips.Table;
    private readonly int _count = trips.Table.Count;
    private RandomStream _random = random;

    /// <summary>The best order found with so many kicks, each of which it counts.</summary>
    public int[] Run(int kicks, ProgressCounter progress, CancellationToken cancellation)
    {
        int[] order = NearestNeighbourOrder(cancellation);
        int rounds = _table.HasAllPairs ? 1 : Math.Clamp(kicks / _count, 2, MostRounds);
        for (int round = 0; round < rounds; round++)
        {
            TourDescent descent = new(trips, _table.HasAllPairs ? order : Relisted(order, cancellation));
            for (int kick = round; kick < kicks && _count >= LeastStopsToKick; kick += rounds)
            {
                cancellation.ThrowIfCancellationRequested();
                Kick(descent);
                progress.Add();
            }
            order = descent.Order.ToArray();
        }
        return order;
    }

    private int[] NearestNeighbourOrder(CancellationToken cancellation)
    {
        int[] order = new int[_count];
        bool[] isTaken = new bool[_count];
        for (int place = 0; place < _count; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            order[place] = place == 0 ? _random.NextInt(_count) : trips.NearestFree(order[place - 1], isTaken);
            isTaken[order[place]] = true;
        }
        return order;
    }

    // The same walk, with each stop listed at a random one of its passes. That is never longer, and it breaks up the
    // trips to far stops, which no move could mend.
    private int[] Relisted(int[] order, CancellationToken cancellation)
    {
        int[] passes = new int[_count];
        int[] chosenPlaces = new int[_count];
        foreach ((int place, int site) in trips.Walk(order, cancellation).Index())
        {
            int stop = _table.StopAt(site);
            if (stop >= 0 && _random.NextInt(++passes[stop]) == 0)
                chosenPlaces[stop] = place;
        }
        int[] relisted = [.. Enumerable.Range(0, _count)];
        Array.Sort(chosenPlaces, relisted);
        return relisted;
    }

    // A long tour comes by one place at times far apart, and only a kick between nearby stops joins those passes.
    private void Kick(TourDescent descent)
    {
        int stop = _random.NextInt(_count);
        bool isAlongTour = _table.HasAllPairs || _random.NextInt(2) == 0;
        for (int draw = 0; draw < MostDraws; draw++)
        {
            if (isAlongTour ? TryKickAlongTour(descent, stop) : TryKickNearby(descent, stop))
                return;
        }
    }

    private bool TryKickAlongTour(TourDescent descent, int stop)
    {
        int longest = Math.Min((_count - 1) / 3, 2 << _random.NextInt(KickScales));
        int first = 1 + _random.NextInt(longest);
        int second = 1 + _random.NextInt(longest);
        int third = 1 + _random.NextInt(longest);
        return descent.TryKick(stop, first, second, third);
    }

    private bool TryKickNearby(TourDescent descent, int stop)
    {
        ReadOnlySpan<Trip> nearest = _table.Nearest(stop);
        Span<int> ends = stackalloc int[3];
        foreach (ref int end in ends)
            end = descent.Order.PlacesBetween(stop, nearest[_random.NextInt(nearest.Length)].To);
        ends.Sort();
        bool areDistinct = ends[0] < ends[1] && ends[1] < ends[2];
        return areDistinct && descent.TryKick(stop, ends[0], ends[1] - ends[0], ends[2] - ends[1]);
    }
}
