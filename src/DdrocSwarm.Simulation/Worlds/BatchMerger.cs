using System.Runtime.CompilerServices;

namespace DdrocSwarm.Simulation;

/// <summary>Merges batches into one order of time, in linear time. Equal times keep the order of the batches.</summary>
internal sealed class BatchMerger
{
    private int[] _places = [];
    private Entry[] _entries = [];

    /// <summary>The entries of all batches. They stay valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Entry> Merge(ReadOnlySpan<Batch> batches, Window window)
    {
        int total = 0;
        foreach (Batch batch in batches)
            total += batch.Count;
        if (_entries.Length < total || _places.Length == 0)
            (_entries, _places) = (new Entry[total + total / 4], new int[total + total / 4 + 2]);
        Span<Entry> entries = _entries.AsSpan(0, total);
        Span<int> places = _places.AsSpan(0, total + 2);
        double start = window.Start, scale = total / (window.End - start);

        // One bucket for each entry leaves the insertion sort almost nothing to do.
        places.Clear();
        foreach (Batch batch in batches)
        {
            foreach (double time in batch.Times.AsSpan(0, batch.Count))
                places[double.ConvertToIntegerNative<int>((time - start) * scale) + 1]++;
        }
        for (int bucket = 1, sum = 0; bucket < places.Length; bucket++)
            places[bucket] = sum += places[bucket];
        for (int source = 0; source < batches.Length; source++)
        {
            int[] sites = batches[source].Sites;
            ReadOnlySpan<double> times = batches[source].Times.AsSpan(0, batches[source].Count);
            for (int k = 0; k < times.Length; k++)
                entries[places[double.ConvertToIntegerNative<int>((times[k] - start) * scale)]++] = new Entry(times[k], sites[k], source);
        }
        for (int k = 1; k < entries.Length; k++)
        {
            Entry entry = entries[k];
            int at = k;
            for (; at > 0 && entries[at - 1].Time > entry.Time; at--)
                entries[at] = entries[at - 1];
            entries[at] = entry;
        }
        return entries;
    }

    internal readonly record struct Entry(double Time, int Site, int Source);
}
