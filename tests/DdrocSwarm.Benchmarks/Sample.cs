using System.Diagnostics;

namespace DdrocSwarm.Benchmarks;

/// <summary>Repeated measurements, shown as their median and range.</summary>
internal sealed class Sample(IEnumerable<double> values)
{
    private readonly double[] _sorted = [.. values.Order()];

    public double Median => _sorted[_sorted.Length / 2];

    /// <summary>Takes a measurement a number of times, after some that are thrown away.</summary>
    public static Sample Of(Func<double> measure, int runs, int warmUps = 0)
    {
        for (int run = 0; run < warmUps; run++)
            measure();
        return new Sample(Enumerable.Range(0, runs).Select(_ => measure()));
    }

    /// <summary>The seconds that some work takes, after it has run to warm up.</summary>
    public static Sample Timing(Action work, int runs, int warmUps = 1) => Of(() => Seconds(work), runs, warmUps);

    /// <summary>
    /// The time on one thread over the time on two, from runs side by side, so that a drifting machine cancels out.
    /// </summary>
    public static Sample SpeedUp(Action<int> workOnThreads, int pairs)
    {
        workOnThreads(2);
        return Of(() => Seconds(() => workOnThreads(1)) / Seconds(() => workOnThreads(2)), pairs);
    }

    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public Sample Map(Func<double, double> map) => new(_sorted.Select(map));

    public override string ToString() =>
        _sorted.Length == 1 ? $"{Median:G4}" : $"{Median:G4} ({_sorted[0]:G4} to {_sorted[^1]:G4})";
}
