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
    private volatile Stage? _stage;
    private volatile Reading? _reading;

    /// <summary>How many workers take planning tasks, or null while none is needed.</summary>
    public Func<int?> CountWorkers { get; set; } = () => null;

    public void Report(PlanProgress value)
    {
        if (_stage?.Name != value.Stage)
            _stage = new Stage(value.Stage, Stopwatch.GetTimestamp());
        _latest = value;
    }

    /// <summary>Shows a stage that cannot tell its share done, with the time that it has taken.</summary>
    public void Begin(string stage) => Report(new PlanProgress(stage, 0, null));

    /// <summary>Shows how far a stream has been read, and once it is closed what was shown before.</summary>
    public void Follow(string name, Stream stream) => _reading = new Reading(name, stream);

    public void Report(SimulationProgress value)
    {
        // Rates count from when work began, so neither a checkpoint nor the wait for workers distorts them.
        if (_start is null && value.Workers > 0)
            _start = new Snapshot(Stopwatch.GetTimestamp(), value);
        if (value.Workers > 0 && value.Replications >= value.Expected)
            Begin("comparing with the theory");
        else
            _latest = value;
    }

    /// <summary>Shows progress that words itself.</summary>
    public void Show(Func<string[]> lines) => _latest = lines;

    public string[] Lines() => _latest switch
    {
        _ when _reading?.Progress() is { } reading => [Describe(reading)],
        Func<string[]> lines => lines(),
        PlanProgress plan => [Describe(plan), .. DescribeWorkers()],
        SimulationProgress { Workers: 0 } => ["waiting for workers"],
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

    private string Describe(PlanProgress progress)
    {
        if (progress.Status is { } status)
            return DescribeDesign(progress, status);
        if (progress.Bounds is not { } bounds)
            return progress.Stage + TimeTaken();
        return Text.Of($"{progress.Stage}: step {progress.Step}, worst case {Describe(bounds)}");
    }

    private string TimeTaken()
    {
        double seconds = _stage is { } stage ? Stopwatch.GetElapsedTime(stage.Began).TotalSeconds : 0;
        return seconds < 1 ? "" : $": {ConsoleFormat.Duration(seconds)} so far";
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

    private sealed record Stage(string Name, long Began);

    private sealed record Reading(string Name, Stream Stream)
    {
        // The reader moves the position meanwhile, which at worst makes this figure a little stale.
        public PlanProgress? Progress()
        {
            try
            {
                double done = (double)Stream.Position / Stream.Length;
                return done < 1 ? PlanProgress.OfShare($"reading {Name}", done) : null;
            }
            catch (ObjectDisposedException)
            {
                return null;
            }
        }
    }

    private sealed record Snapshot(long Timestamp, SimulationProgress Progress)
    {
        public double SecondsAgo => Stopwatch.GetElapsedTime(Timestamp).TotalSeconds;
    }
}
