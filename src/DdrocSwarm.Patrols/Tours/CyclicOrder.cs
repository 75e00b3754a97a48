using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The order in which a tour takes its stops. Changes can be kept or undone, at the cost of making them.
/// A place may lie up to two laps on.
/// </summary>
internal sealed class CyclicOrder
{
    private readonly int _count;
    private readonly int[] _stops;
    private readonly int[] _places;
    private readonly int[] _buffer;

    // The order that was last kept, and the stretches of places that have changed since.
    private readonly int[] _kept;
    private readonly List<(int Start, int Length)> _changed = [];

    public CyclicOrder(int[] stops)
    {
        _count = stops.Length;
        _stops = [.. stops];
        _kept = [.. stops];
        _places = Permutations.Inverse(stops);
        _buffer = new int[_count];
    }

    public int[] ToArray() => [.. _stops];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int place) => _stops[Wrapped(place)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int stop) => _places[stop];

    /// <summary>The next stop for a direction of 1, and the one before for −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Beside(int stop, int direction)
    {
        int place = _places[stop] + direction;
        return _stops[(uint)place < (uint)_count ? place : place - direction * _count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlacesBetween(int from, int to)
    {
        int ahead = _places[to] - _places[from];
        return ahead + (_count & (ahead >> 31));
    }

    /// <summary>How many stops change places if two neighbouring segments of these lengths are swapped.</summary>
    public int MovedBySwap(int first, int second) =>
        _count - Math.Max(Math.Max(first, second), _count - first - second);

    /// <summary>Swaps two neighbouring segments of the given lengths, the first of which begins at a place.</summary>
    public void Swap(int start, int first, int second)
    {
        // On a cycle, swapping any two of the three segments gives the same tour, so the longest is left alone.
        int rest = _count - first - second;
        if (first > rest && first >= second)
            Rotate(start + first, second, rest);
        else if (second > rest)
            Rotate(start + first + second, rest, first);
        else
            Rotate(start, first, second);
    }

    public void Reverse(int start, int length)
    {
        Span<int> segment = _buffer.AsSpan(0, length);
        Read(start, segment);
        segment.Reverse();
        Change(start, segment);
    }

    public void Keep()
    {
        foreach ((int start, int length) in _changed)
        {
            int beforeEnd = Math.Min(length, _count - start);
            Array.Copy(_stops, start, _kept, start, beforeEnd);
            Array.Copy(_stops, _kept, length - beforeEnd);
        }
        _changed.Clear();
    }

    public void Undo()
    {
        foreach ((int start, int length) in _changed)
        {
            int beforeEnd = Math.Min(length, _count - start);
            Put(start, _kept.AsSpan(start, beforeEnd));
            Put(0, _kept.AsSpan(0, length - beforeEnd));
        }
        _changed.Clear();
    }

    private void Rotate(int start, int first, int second)
    {
        Read(start + first, _buffer.AsSpan(0, second));
        Read(start, _buffer.AsSpan(second, first));
        Change(start, _buffer.AsSpan(0, first + second));
    }

    private void Read(int start, Span<int> segment)
    {
        start = Wrapped(start);
        int beforeEnd = Math.Min(segment.Length, _count - start);
        _stops.AsSpan(start, beforeEnd).CopyTo(segment);
        _stops.AsSpan(0, segment.Length - beforeEnd).CopyTo(segment[beforeEnd..]);
    }

    private void Change(int start, ReadOnlySpan<int> segment)
    {
        start = Wrapped(start);
        int beforeEnd = Math.Min(segment.Length, _count - start);
        Put(start, segment[..beforeEnd]);
        Put(0, segment[beforeEnd..]);
        _changed.Add((start, segment.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Put(int start, ReadOnlySpan<int> segment)
    {
        segment.CopyTo(_stops.AsSpan(start));
        int[] places = _places;
        foreach (int stop in segment)
            places[stop] = start++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrapped(int place)
    {
        while (place >= _count)
            place -= _count;
        return place;
    }
}
