using Akka.Event;

namespace DdrocSwarm.Simulation;

// A world ends with windows still open, so these messages may find their actor gone, which is not worth a log line.

/// <summary>World to all its children: play this stretch of virtual time, its end excluded.</summary>
internal sealed record Window(int Index, double Start, double End) : IDeadLetterSuppression;

/// <summary>World to an adversary that learns: the delays of its incidents found two windows ago.</summary>
internal sealed record ObservedDelays(List<(int Site, double Delay)> Delays) : IDeadLetterSuppression;

/// <summary>Sites at rising times within one window. The arrays are pooled, and the monitor returns them.</summary>
internal abstract record Batch(int Window, int Count, int[] Sites, double[]? Times) : IDeadLetterSuppression
{
    /// <summary>A copy in an array from the pool, as a batch needs.</summary>
    public static T[] Pooled<T>(T[] values)
    {
        T[] pooled = ThreadLocalArrayPool<T>.Rent(values.Length);
        values.CopyTo(pooled, 0);
        return pooled;
    }

    public void Release()
    {
        ThreadLocalArrayPool<int>.Return(Sites);
        if (Times is not null)
            ThreadLocalArrayPool<double>.Return(Times);
    }
}

/// <summary>Patrol agent to monitor: the ends of its moves. Without times there is one at each step.</summary>
internal sealed record Track(int Robot, int Window, int Count, int[] Sites, double[]? Times)
    : Batch(Window, Count, Sites, Times);

/// <summary>Event generator to monitor: its incidents.</summary>
internal sealed record Incidents(int Adversary, int Window, int Count, int[] Sites, double[] Appeared)
    : Batch(Window, Count, Sites, Appeared);

/// <summary>Monitor to world: a window is matched, with what each adversary that learns may know of it.</summary>
internal sealed record Matched(int Window, ObservedDelays?[] Observed) : IDeadLetterSuppression;

/// <summary>Monitor to world, and on up to the coordinator: every incident of a replication has been found.</summary>
internal sealed record Finished(Tally Tally) : IDeadLetterSuppression;
