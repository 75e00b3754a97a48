using System.Runtime.CompilerServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Shortens a cyclic order of stops by local search. Its main move, or-3opt, swaps two neighbouring segments of any
/// length. That includes Or-opt and reverses nothing, so it holds on one-way maps. Where times are the same both ways
/// it also uses 2-opt. Only moves to a stop's nearest neighbours are tried, and none that adds a trip to a far stop.
/// </summary>
internal sealed class TourDescent
{
    private const int Forward = 1;
    private const int Backward = -1;

    /// <summary>The length of each stop's neighbour list. Good tours seldom leap beyond it.</summary>
    private const int Neighbours = 10;

    /// <summary>Gains below this share of a mean trip are the rounding of single-precision times.</summary>
    private const double RelativeTolerance = 1e-6;

    /// <summary>A move costs as much as the stops that change places, so a huge map does without the largest.</summary>
    private const int MostMoved = 50_000;

    /// <summary>On a one-way map a reversed segment must be timed anew, so only short ones are tried.</summary>
    private const int MostRetimed = 100;

    private readonly Trips _trips;
    private readonly StopTable _table;
    private readonly CyclicOrder _order;
    private readonly int _neighbours;
    private readonly double _tolerance;

    // The stops whose trips have changed since they were last tried: the usual don't-look bits.
    private readonly Stack<int> _active = [];
    private readonly bool[] _isActive;

    private double _length;
    private double _keptLength = double.PositiveInfinity;

    /// <summary>Descends from an order to a local optimum.</summary>
    public TourDescent(Trips trips, int[] start)
    {
        _trips = trips;
        _table = trips.Table;
        _order = new CyclicOrder(start);
        _neighbours = Math.Min(Neighbours, start.Length - 1);
        _isActive = new bool[start.Length];
        _length = trips.Length(start);
        _tolerance = RelativeTolerance * _length / start.Length;
        Activate(start);
        DescendOrUndo();
    }

    /// <summary>The best order so far.</summary>
    public CyclicOrder Order => _order;

    /// <summary>
    /// Puts the three segments that follow a stop in the opposite order: a double bridge, which no single move undoes.
    /// It then descends, and keeps the result unless that is longer. False if the kick cannot be made.
    /// </summary>
    public bool TryKick(int a, int first, int second, int third)
    {
        int start = _order.PlaceOf(a) + 1;
        int afterA = _order.At(start);
        (int b, int afterB) = TripInto(start + first);
        (int c, int afterC) = TripInto(start + first + second);
        (int d, int afterD) = TripInto(start + first + second + third);
        double added = (double)_table.TimeIfNear(a, afterC) + _table.TimeIfNear(d, afterB)
            + _table.TimeIfNear(c, afterA) + _table.TimeIfNear(b, afterD);
        if (double.IsInfinity(added) || !CanSwap(first, second + third) || !CanSwap(second, third))
            return false;

        _length += added - Time(a, afterA) - Time(b, afterB) - Time(c, afterC) - Time(d, afterD);
        _order.Swap(start, first, second + third);
        _order.Swap(_order.PlaceOf(a) + 1, second, third);
        Activate(a, afterA, b, afterB, d, afterD, c, afterC);
        DescendOrUndo();
        return true;

        (int From, int To) TripInto(int place) => (_order.At(place - 1), _order.At(place));
    }

    private void DescendOrUndo()
    {
        while (_active.TryPop(out int stop))
        {
            _isActive[stop] = false;
            if (TryReversal(stop) || TrySegmentSwap(stop))
                Activate(stop);
        }
        // Equal tours are taken too: a sparse map has wide plateaus.
        if (_length <= _keptLength + _tolerance)
        {
            _order.Keep();
            _keptLength = _length;
        }
        else
        {
            _order.Undo();
            _length = _keptLength;
        }
    }

    // With all pairs at hand, kicks reverse a one-way map's segments bit by bit.
    private bool TryReversal(int stop) => _table.Symmetric
        ? TryTwoOpt(stop, Forward) || TryTwoOpt(stop, Backward)
        : !_table.HasAllPairs && TryOneWayTwoOpt(stop);

    // a → [a' … b] → [b' … c] → c' becomes a → [b' … c] → [a' … b] → c'.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySegmentSwap(int a)
    {
        CyclicOrder order = _order;
        int afterA = order.Beside(a, Forward);
        double fromA = Time(a, afterA);
        foreach ((int afterB, float newFromA) in NeighboursOf(a))
        {
            double firstGain = fromA - newFromA;
            if (firstGain <= _tolerance)
                break;
            int b = order.Beside(afterB, Backward);
            int toB = order.PlacesBetween(a, b);
            double fromB = Time(b, afterB);
            foreach ((int afterC, float newFromB) in NeighboursOf(b))
            {
                double secondGain = firstGain + fromB - newFromB;
                if (secondGain <= _tolerance)
                    break;
                int c = order.Beside(afterC, Backward);
                int toC = order.PlacesBetween(a, c);
                if (toC <= toB)
                    continue;
                double gain = secondGain + Time(c, afterC) - _table.TimeIfNear(c, afterA);
                if (gain <= _tolerance || !CanSwap(toB, toC - toB))
                    continue;
                order.Swap(order.PlaceOf(a) + 1, toB, toC - toB);
                _length -= gain;
                Activate(a, afterA, b, afterB, c, afterC);
                return true;
            }
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryTwoOpt(int a, int direction)
    {
        int besideA = _order.Beside(a, direction);
        double fromA = Time(a, besideA);
        foreach ((int b, float newFromA) in NeighboursOf(a))
        {
            double firstGain = fromA - newFromA;
            if (firstGain <= _tolerance)
                break;
            int besideB = _order.Beside(b, direction);
            double gain = firstGain + Time(b, besideB) - _table.TimeIfNear(besideA, besideB);
            // Each of the four times may differ by its rounding from the way back.
            if (besideB == a || gain <= 4 * _tolerance)
                continue;

            (int start, int end) = direction == Forward ? (besideA, b) : (b, besideA);
            // Reversing the rest of the cycle gives the same tour, so the shorter part is taken.
            if (2 * _order.PlacesBetween(start, end) > _table.Count)
                (start, end) = (_order.Beside(end, Forward), _order.Beside(start, Backward));
            if (_order.PlacesBetween(start, end) > MostMoved)
                continue;
            Reverse(start, end, gain);
            Activate(besideA, b, besideB);
            return true;
        }
        return false;
    }

    // a → [a' … b] → b' becomes a → [b … a'] → b'.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryOneWayTwoOpt(int a)
    {
        int afterA = _order.Beside(a, Forward);
        double fromA = Time(a, afterA);
        foreach ((int b, float newFromA) in NeighboursOf(a))
        {
            double firstGain = fromA - newFromA;
            if (firstGain <= _tolerance)
                break;
            int stops = _order.PlacesBetween(a, b);
            if (stops > MostRetimed)
                continue;
            int afterB = _order.Beside(b, Forward);
            double gain = firstGain + Time(b, afterB) - _table.TimeIfNear(afterA, afterB);
            double rounding = stops * _tolerance;
            for (int stop = afterA; stop != b && gain > rounding; stop = _order.Beside(stop, Forward))
            {
                int next = _order.Beside(stop, Forward);
                gain += Time(stop, next) - _table.TimeIfNear(next, stop);
            }
            if (gain <= rounding)
                continue;
            Reverse(afterA, b, gain);
            Activate(afterA, b, afterB);
            return true;
        }
        return false;
    }

    private void Reverse(int start, int end, double gain)
    {
        _order.Reverse(_order.PlaceOf(start), _order.PlacesBetween(start, end) + 1);
        _length -= gain;
    }

    private bool CanSwap(int first, int second) => _order.MovedBySwap(first, second) <= MostMoved;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Trip> NeighboursOf(int stop) => _table.Nearest(stop)[.._neighbours];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Time(int from, int to) => _trips.Time(from, to);

    private void Activate(params ReadOnlySpan<int> stops)
    {
        foreach (int stop in stops)
        {
            if (!_isActive[stop])
                _active.Push(stop);
            _isActive[stop] = true;
        }
    }
}
