using System.Runtime.CompilerServices;

namespace DdrocSwarm.Simulation;

/// <summary>A visit or an incident, with the index of the robot or adversary whose batch it came in.</summary>
internal readonly record struct TimedEvent(double Time, int Site, int Source);

/// <summary>Merges batches in order of time, by a bucket sort. Equal times keep the order of the batches.</summary>
internal sealed class BatchMerger
{
    private int[] _bucketStarts = new int[2];
    private TimedEvent[] _events = [];

    /// <summary>The events of all batches. They stay valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<TimedEvent> Merge(ReadOnlySpan<Batch> batches, Window window)
    {
        int total = 0;
        foreach (Batch batch in batches)
            total += batch.Count;
        Reserve(total);
        Span<TimedEvent> events = _events.AsSpan(0, total);
        Span<int> bucketStarts = _bucketStarts.AsSpan(0, total + 2);

        // One bucket for each event leaves the insertion sort almost nothing to do.
        double start = window.Start;
        double scale = total / (window.End - start);
        bucketStarts.Clear();
        foreach (Batch batch in batches)
        {
            foreach (double time in batch.Times.AsSpan(0, batch.Count))
                bucketStarts[BucketOf(time, start, scale) + 1]++;
        }
        int before = 0;
        foreach (ref int bucketStart in bucketStarts)
        {
            before += bucketStart;
            bucketStart = before;
        }
        for (int source = 0; source < batches.Length; source++)
        {
            int[] sites = batches[source].Sites;
            ReadOnlySpan<double> times = batches[source].Times.AsSpan(0, batches[source].Count);
            for (int k = 0; k < times.Length; k++)
            {
                int slot = bucketStarts[BucketOf(times[k], start, scale)]++;
                events[slot] = new TimedEvent(times[k], sites[k], source);
            }
        }
        InsertionSort(events);
        return events;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BucketOf(double time, double start, double scale) =>
        double.ConvertToIntegerNative<int>((time - start) * scale);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InsertionSort(Span<TimedEvent> events)
    {
        for (int k = 1; k < events.Length; k++)
        {
            TimedEvent current = events[k];
            int at = k;
            for (; at > 0 && events[at - 1].Time > current.Time; at--)
                events[at] = events[at - 1];
            events[at] = current;
        }
    }

    private void Reserve(int count)
    {
        if (_events.Length >= count)
            return;
        int capacity = count + count / 4;
        _events = new TimedEvent[capacity];
        _bucketStarts = new int[capacity + 2];
    }
}
