using System.Diagnostics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>
/// Keeps the latest progress of a planner or a simulation, and words it when asked. Reporting to it costs next to
/// nothing.
/// </summary>
internal sealed class ProgressTracker : IProgress<PlanProgress>, IProgress<SimulationProgress>
{
    private volatile object? _latest;
    private volatile Snapshot? _start;

    /// <summary>How many workers take planning tasks, or null while none is needed.</summary>
    public Func<int?> CountWorkers { get; set; } = () => null;

    public void Report(PlanProgress value) => _latest = value;

    public void Report(SimulationProgress value)
    {
        // Rates count from when work began, so neither a checkpoint nor the wait for workers distorts them.
        if (_start is null && value.Workers > 0)
            _start = new Snapshot(Stopwatch.GetTimestamp(), value);
        _latest = value;
    }

    /// <summary>Shows progress that words itself.</summary>
    public void Show(Func<string[]> lines) => _latest = lines;

    public string[] Lines() => _latest switch
    {
        Func<string[]> lines => lines(),
        PlanProgress plan => [Describe(plan), .. DescribeWorkers()],
        SimulationProgress { Workers: 0 } => ["waiting for workers"],
        SimulationProgress run when run.Replications >= run.Expected => ["comparing with the theory"],
        SimulationProgress run when _start is { } start => Describe(run, start.Progress, start.SecondsAgo),
        _ => [],
    };

    public static string[] Describe(SimulationProgress now, SimulationProgress start, double seconds)
    {
        string count = Text.Of($"{now.Replications:N0} of about {now.Expected:N0} replications");
        string workers = ConsoleFormat.Count(now.Workers, "worker");
        List<string> lines = [$"simulating: {count} on {workers}{Pace(now, start, seconds)}"];
        foreach ((string adversary, Estimate? measured) in now.Intervals)
        {
            if (measured is { } delay)
                lines.Add($"{adversary} {ConsoleFormat.Number(delay.Mean)} {ConsoleFormat.HalfWidth(delay)}");
        }
        return [.. lines];
    }

    private string[] DescribeWorkers() => CountWorkers() switch
    {
        null => [],
        0 => ["waiting for workers"],
        int workers => [$"on {ConsoleFormat.Count(workers, "worker")}"],
    };

    private static string Pace(SimulationProgress now, SimulationProgress start, double seconds)
    {
        int done = now.Replications - start.Replications;
        if (done == 0)
            return "";
        double millions = (now.Moves - start.Moves) / seconds / 1e6;
        double secondsLeft = seconds / done * Math.Max(now.Expected - now.Replications, 0);
        return Text.Of($", {millions:0.##} million moves/s, about {ConsoleFormat.Duration(secondsLeft)} left");
    }

    private static string Describe(PlanProgress progress)
    {
        if (progress.Status is { } status)
            return DescribeDesign(progress, status);
        if (progress.Bounds is not { } bounds)
            return progress.Stage;
        return Text.Of($"{progress.Stage}: step {progress.Step}, worst case {Describe(bounds)}");
    }

    private static string Describe(Bounds bounds) =>
        ConsoleFormat.Number(bounds.Upper) + (bounds.Gap < 1 ? Text.Of($", gap {bounds.Gap:0.0e+0}") : "");

    // The chance is not proved until the design is done, so it is only "about".
    private static string DescribeDesign(PlanProgress progress, DesignStatus status)
    {
        string done = Text.Of($"{progress.Stage}: {Math.Floor(100 * status.Done)}% done");
        if (progress.Bounds is not { } bounds || !double.IsFinite(bounds.Upper))
            return done;
        string chance = status.Chance is { } soFar ? $" and chance about {ConsoleFormat.Chance(soFar)}" : "";
        return $"{done}; the best so far has worst case {Describe(bounds)}{chance}";
    }

    private sealed record Snapshot(long Timestamp, SimulationProgress Progress)
    {
        public double SecondsAgo => Stopwatch.GetElapsedTime(Timestamp).TotalSeconds;
    }
}
