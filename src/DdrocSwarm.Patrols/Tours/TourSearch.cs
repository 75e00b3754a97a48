using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Shortens a cyclic order of sites by iterated local search. Its main move, or-3opt, swaps two neighbouring segments
/// of any length. That includes Or-opt and reverses nothing, so it holds on one-way maps. Where times are the same
/// both ways it also uses 2-opt. Only moves to a site's nearest neighbours are tried.
/// </summary>
internal sealed class TourSearch(float[][] times, int[][] nearest, bool symmetric, RandomStream random)
{
    private const int Forward = 1;
    private const int Backward = -1;

    /// <summary>A double bridge needs three segments and two sites beside them.</summary>
    private const int LeastSitesToKick = 5;

    /// <summary>A kick's segments are up to 2, 4, … or 2⁷ sites long, so most kicks are local and quick.</summary>
    private const int KickScales = 7;

    /// <summary>Gains below this share of a mean leg are the rounding of single-precision times.</summary>
    private const double RelativeTolerance = 1e-6;

    private readonly int _count = times.Length;
    private readonly int[] _order = new int[times.Length];
    private readonly int[] _place = new int[times.Length];
    private readonly int[] _buffer = new int[times.Length];

    // The sites whose legs have changed since they were last tried: the usual don't-look bits.
    private readonly Stack<int> _active = [];
    private readonly bool[] _isActive = new bool[times.Length];

    private RandomStream _random = random;
    private double _length;
    private double _tolerance;

    /// <summary>The best order found with so many kicks out of a local optimum.</summary>
    public int[] Run(int kicks, CancellationToken cancellation)
    {
        StartFromNearestNeighbours();
        Descend();
        int[] bestOrder = [.. _order];
        int[] bestPlace = [.. _place];
        double bestLength = _length;
        for (int kick = 0; kick < kicks && _count >= LeastSitesToKick; kick++)
        {
            cancellation.ThrowIfCancellationRequested();
            Kick();
            Descend();
            // Equal tours are taken too: a sparse map has wide plateaus.
            if (_length <= bestLength + _tolerance)
            {
                _order.CopyTo(bestOrder, 0);
                _place.CopyTo(bestPlace, 0);
                bestLength = _length;
            }
            else
            {
                bestOrder.CopyTo(_order, 0);
                bestPlace.CopyTo(_place, 0);
                _length = bestLength;
            }
        }
        return bestOrder;
    }

    private void StartFromNearestNeighbours()
    {
        bool[] taken = new bool[_count];
        int site = _random.NextInt(_count);
        for (int place = 0; place < _count; place++)
        {
            Put(place, site);
            taken[site] = true;
            Activate(site);
            // With every site taken, the tour goes back to its first.
            int next = _order[0];
            for (int other = 0; other < _count; other++)
            {
                if (!taken[other] && (taken[next] || times[site][other] < times[site][next]))
                    next = other;
            }
            _length += times[site][next];
            site = next;
        }
        _tolerance = RelativeTolerance * _length / _count;
    }

    private void Descend()
    {
        while (_active.TryPop(out int site))
        {
            _isActive[site] = false;
            bool reversed = symmetric && (TryTwoOpt(site, Forward) || TryTwoOpt(site, Backward));
            if (reversed || TrySegmentSwap(site))
                Activate(site);
        }
    }

    // a → [a' … b] → [b' … c] → c' becomes a → [b' … c] → [a' … b] → c'.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySegmentSwap(int a)
    {
        int afterA = Beside(a, Forward);
        foreach (int afterB in nearest[a])
        {
            double firstGain = (double)times[a][afterA] - times[a][afterB];
            if (firstGain <= _tolerance)
                break;
            int b = Beside(afterB, Backward);
            int toB = PlacesBetween(a, b);
            foreach (int afterC in nearest[b])
            {
                double secondGain = firstGain + times[b][afterB] - times[b][afterC];
                if (secondGain <= _tolerance)
                    break;
                int c = Beside(afterC, Backward);
                int toC = PlacesBetween(a, c);
                if (toC > toB && secondGain + times[c][afterC] - times[c][afterA] > _tolerance)
                {
                    SwapSegments(a, toB, toC - toB);
                    return true;
                }
            }
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryTwoOpt(int a, int direction)
    {
        int besideA = Beside(a, direction);
        foreach (int b in nearest[a])
        {
            double firstGain = (double)times[a][besideA] - times[a][b];
            if (firstGain <= _tolerance)
                break;
            int besideB = Beside(b, direction);
            double gain = firstGain + times[b][besideB] - times[besideA][besideB];
            // Each of the four times may differ by its rounding from the way back.
            if (besideB == a || gain <= 4 * _tolerance)
                continue;

            (int start, int end) = direction == Forward ? (besideA, b) : (b, besideA);
            // Reversing the rest of the cycle gives the same tour, so the shorter part is taken.
            if (2 * PlacesBetween(start, end) > _count)
                (start, end) = (Beside(end, Forward), Beside(start, Backward));
            Reverse(_place[start], PlacesBetween(start, end) + 1);
            _length -= gain;
            Activate(besideA, b, besideB);
            return true;
        }
        return false;
    }

    // Three segments put in the opposite order: a double bridge, which no single move undoes.
    private void Kick()
    {
        int a = _random.NextInt(_count);
        int longest = Math.Min((_count - 1) / 3, 2 << _random.NextInt(KickScales));
        int first = 1 + _random.NextInt(longest);
        int second = 1 + _random.NextInt(longest);
        int third = 1 + _random.NextInt(longest);
        SwapSegments(a, first, second + third);
        SwapSegments(a, second, third);
    }

    // Swaps the two segments of the given lengths that follow a site.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SwapSegments(int a, int first, int second)
    {
        int start = _place[a] + 1;
        int afterA = At(start);
        int b = At(start + first - 1);
        int afterB = At(start + first);
        int c = At(start + first + second - 1);
        int afterC = At(start + first + second);
        double added = (double)times[a][afterB] + times[c][afterA] + times[b][afterC];
        _length += added - times[a][afterA] - times[b][afterB] - times[c][afterC];
        Activate(a, afterA, b, afterB, c, afterC);

        // On a cycle, swapping any two of the three segments gives the same tour, so the longest is left alone.
        int rest = _count - first - second;
        if (first > rest && first >= second)
            Rotate(start + first, second, rest);
        else if (second > rest)
            Rotate(start + first + second, rest, first);
        else
            Rotate(start, first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rotate(int start, int first, int second)
    {
        for (int k = 0; k < first + second; k++)
            _buffer[k] = At(start + (k < second ? first + k : k - second));
        for (int k = 0; k < first + second; k++)
            Put(start + k, _buffer[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reverse(int start, int length)
    {
        for (int low = start, high = start + length - 1; low < high; low++, high--)
        {
            int site = At(low);
            Put(low, At(high));
            Put(high, site);
        }
    }

    private void Activate(params ReadOnlySpan<int> sites)
    {
        foreach (int site in sites)
        {
            if (!_isActive[site])
                _active.Push(site);
            _isActive[site] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrapped(int place)
    {
        while (place >= _count)
            place -= _count;
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int place) => _order[Wrapped(place)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int place, int site)
    {
        int wrapped = Wrapped(place);
        _place[site] = wrapped;
        _order[wrapped] = site;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Beside(int site, int direction) => At(_place[site] + _count + direction);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlacesBetween(int from, int to) => Wrapped(_place[to] - _place[from] + _count);
}
