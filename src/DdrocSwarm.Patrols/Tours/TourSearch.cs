using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Shortens an order of sites by iterated local search. Its main move swaps two neighbouring stretches of any length, which
/// includes Or-opt and reverses nothing, so it holds on one-way maps. Where times are the same both ways it also uses 2-opt.
/// </summary>
internal sealed class TourSearch(float[][] times, int[][] nearest, bool symmetric, RandomStream random)
{
    private readonly int _count = times.Length;
    private readonly int[] _order = new int[times.Length], _place = new int[times.Length], _buffer = new int[times.Length];
    private readonly bool[] _queued = new bool[times.Length];
    private readonly Stack<int> _restless = [];
    private RandomStream _random = random;
    private double _length, _noise;

    public int[] Run(int kicks, CancellationToken cancellation)
    {
        StartFromNearestNeighbours();
        Descend();
        int[] order = [.. _order], place = [.. _place];
        double best = _length;
        for (int kick = 0; kick < kicks && _count >= 5; kick++)
        {
            cancellation.ThrowIfCancellationRequested();
            Kick();
            Descend();
            // Equal tours are taken too: a sparse map has wide plateaus.
            bool keep = _length <= best + _noise;
            Array.Copy(keep ? _order : order, keep ? order : _order, _count);
            Array.Copy(keep ? _place : place, keep ? place : _place, _count);
            _length = best = keep ? _length : best;
        }
        return order;
    }

    private void StartFromNearestNeighbours()
    {
        bool[] taken = new bool[_count];
        for (int k = 0, site = _random.NextInt(_count); k < _count; k++)
        {
            (_order[k], _place[site], taken[site]) = (site, k, true);
            Wake(site);
            int next = _order[0];
            for (int other = 0; other < _count; other++)
                next = !taken[other] && (taken[next] || times[site][other] < times[site][next]) ? other : next;
            _length += times[site][next];
            site = next;
        }
        _noise = 1e-6 * _length / _count;
    }

    private void Descend()
    {
        while (_restless.TryPop(out int site))
        {
            _queued[site] = false;
            if ((symmetric && (TryReversal(site, 1) || TryReversal(site, -1))) || TrySwap(site))
                Wake(site);
        }
    }

    // a → [a' … b] → [b' … c] → c' becomes a → [b' … c] → [a' … b] → c'.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySwap(int a)
    {
        int afterA = Beside(a, 1);
        foreach (int afterB in nearest[a])
        {
            double first = (double)times[a][afterA] - times[a][afterB];
            if (first <= _noise)
                break;
            int b = Beside(afterB, -1), toB = Ahead(a, b);
            foreach (int afterC in nearest[b])
            {
                double second = first + times[b][afterB] - times[b][afterC];
                if (second <= _noise)
                    break;
                int c = Beside(afterC, -1), toC = Ahead(a, c);
                if (toC > toB && second + times[c][afterC] - times[c][afterA] > _noise)
                {
                    Swap(a, toB, toC - toB);
                    return true;
                }
            }
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReversal(int a, int way)
    {
        int besideA = Beside(a, way);
        foreach (int b in nearest[a])
        {
            double first = (double)times[a][besideA] - times[a][b];
            if (first <= _noise)
                break;
            int besideB = Beside(b, way);
            double gain = first + times[b][besideB] - times[besideA][besideB];
            if (besideB == a || gain <= 4 * _noise)
                continue;
            (int start, int end) = way > 0 ? (besideA, b) : (b, besideA);
            if (2 * Ahead(start, end) > _count)
                (start, end) = (Beside(end, 1), Beside(start, -1));
            Reverse(_place[start], Ahead(start, end) + 1);
            _length -= gain;
            Wake(besideA, b, besideB);
            return true;
        }
        return false;
    }

    // Three stretches put in the opposite order: a double bridge, which no single move undoes.
    private void Kick()
    {
        int a = _random.NextInt(_count), span = Math.Min((_count - 1) / 3, 2 << _random.NextInt(7));
        int first = 1 + _random.NextInt(span), second = 1 + _random.NextInt(span), third = 1 + _random.NextInt(span);
        Swap(a, first, second + third);
        Swap(a, second, third);
    }

    // Swaps the two stretches of the given lengths that follow a site.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int a, int first, int second)
    {
        int start = _place[a] + 1, rest = _count - first - second;
        int afterA = At(start), b = At(start + first - 1), afterB = At(start + first), c = At(start + first + second - 1), afterC = At(start + first + second);
        _length += (double)times[a][afterB] + times[c][afterA] + times[b][afterC] - times[a][afterA] - times[b][afterB] - times[c][afterC];
        Wake(a, afterA, b, afterB, c, afterC);
        // On a cycle, swapping any two of the three stretches gives the same tour, so leave the longest alone.
        if (first > rest && first >= second)
            (start, first, second) = (start + first, second, rest);
        else if (second > rest)
            (start, first, second) = (start + first + second, rest, first);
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

    private void Wake(params ReadOnlySpan<int> sites)
    {
        foreach (int site in sites)
        {
            if (!_queued[site])
                _restless.Push(site);
            _queued[site] = true;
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
    private void Put(int place, int site) => _order[_place[site] = Wrapped(place)] = site;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Beside(int site, int way) => At(_place[site] + _count + way);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Ahead(int from, int to) => Wrapped(_place[to] - _place[from] + _count);
}
