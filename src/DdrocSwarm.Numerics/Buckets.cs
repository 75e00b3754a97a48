using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>The positions in a list of small keys, grouped by key with a counting sort.</summary>
internal sealed class Buckets
{
    /// <summary>Each key is below <paramref name="count"/>. A position with a negative key is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Buckets(int count, ReadOnlySpan<int> keys)
    {
        int[] start = new int[count + 1];
        foreach (int key in keys)
        {
            if (key >= 0)
                start[key]++;
        }
        for (int key = 0; key < count; key++)
            start[key + 1] += start[key];
        int[] items = new int[start[count]];
        for (int position = keys.Length - 1; position >= 0; position--)
        {
            if (keys[position] >= 0)
                items[--start[keys[position]]] = position;
        }
        Start = start;
        Items = items;
    }

    /// <summary>The positions, by rising key and then by rising position.</summary>
    public int[] Items { get; }

    /// <summary>Where each key's positions begin in <see cref="Items"/>, and where the last end.</summary>
    public int[] Start { get; }

    public ReadOnlySpan<int> this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Items.AsSpan(Start[key], Start[key + 1] - Start[key]);
    }
}
