using System.Diagnostics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>Keeps the latest progress of a planner or a simulation, and words it when asked. Reporting to it costs next to nothing.</summary>
internal sealed class ProgressTracker : IProgress<PlanProgress>, IProgress<SimulationProgress>
{
    private volatile object? _latest;
    private volatile Mark? _start;

    public void Report(PlanProgress value) => _latest = value;

    public void Report(SimulationProgress value)
    {
        // Rates count from when work began, so neither a checkpoint nor the wait for workers distorts them.
        if (_start is null && value.Workers > 0)
            _start = new Mark(Stopwatch.GetTimestamp(), value);
        _latest = value;
    }

    public string[] Lines() => _latest switch
    {
        PlanProgress plan => [Describe(plan)],
        SimulationProgress { Workers: 0 } => ["waiting for workers"],
        SimulationProgress run when run.Replications >= run.Expected => ["comparing with the theory"],
        SimulationProgress run when _start is { } start => Describe(run, start.Progress, Stopwatch.GetElapsedTime(start.Time).TotalSeconds),
        _ => [],
    };

    public static string[] Describe(SimulationProgress now, SimulationProgress start, double seconds)
    {
        int done = now.Replications - start.Replications;
        string pace = done == 0 ? "" : Text.Of(
            $", {(now.Moves - start.Moves) / seconds / 1e6:0.##} million moves/s, about {ConsoleFormat.Duration(seconds / done * Math.Max(now.Expected - now.Replications, 0))} left");
        return
        [
            Text.Of($"simulating: {now.Replications:N0} of about {now.Expected:N0} replications on {ConsoleFormat.Count(now.Workers, "worker")}{pace}"),
            .. now.Intervals.Where(entry => entry.Delay is not null)
            .Select(entry => $"{entry.Adversary} {ConsoleFormat.Number(entry.Delay!.Value.Mean)} {ConsoleFormat.HalfWidth(entry.Delay.Value)}"),
        ];
    }

    private static string Describe(PlanProgress progress) => progress.Bounds is not { } bounds ? progress.Stage
        : Text.Of($"{progress.Stage}: step {progress.Step}, worst case {ConsoleFormat.Number(bounds.Upper)}{(bounds.Gap < 1 ? Text.Of($", gap {bounds.Gap:0.0e+0}") : "")}");

    private sealed record Mark(long Time, SimulationProgress Progress);
}
