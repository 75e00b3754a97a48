using Akka.Actor;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One simulation of one plan. Making it checks everything that can be refused, and harms no earlier checkpoint.
/// </summary>
internal sealed class SimulationRun : IDisposable
{
    private readonly SimulationOptions _options;
    private readonly ComputeThreadPool _pool;
    private readonly PhaseTheory?[] _theories;
    private readonly Checkpoint? _checkpoint;

    public SimulationRun(Plan plan, SimulationOptions options, CancellationToken cancellation)
    {
        options.Check(plan.Map.Count);
        RequireDelaysThatApply(plan);
        Plan = plan;
        _options = options;
        _pool = new ComputeThreadPool(options.Threads, cancellation);
        _theories = PhaseTheory.OfPhases(plan, _pool);
        Schedule = new Scheduler(_theories, options).Make() with
        {
            Strikes = new StrikeScheduler(_theories, options, cancellation).Make(),
        };
        _checkpoint = options.Checkpoint is { } path ? Checkpoint.Open(path, plan, options) : null;
        try
        {
            if (options.Resume && _checkpoint?.Stored() is { } stored)
            {
                Schedule = stored;
                Resumed = true;
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Plan Plan { get; }

    public Schedule Schedule { get; }

    /// <summary>Whether a checkpoint of this very run was found to go on from.</summary>
    public bool Resumed { get; }

    /// <summary>Runners on this machine.</summary>
    public Func<IActorRef, Props> Local(AgentFactory? agentFactory = null) =>
        RunnerActor.For(Plan, Schedule, _options.Threads, agentFactory ?? WorldActor.LocalAgents);

    public async Task<SimulationResult> RunAsync(
        ActorSystem system,
        Func<IActorRef, Props> runners,
        IProgress<SimulationProgress>? progress,
        CancellationToken cancellation)
    {
        Totals totals = new(Schedule, Plan.Map.Count, _theories[0]!.MoveTime);
        Lazy<RecomputedChecks> recomputed = new(() => new RecomputedChecks(_theories, _pool));
        Verdict verdict = new(_theories, Schedule, totals, _options.MeasureOnly ? null : recomputed);
        Merger merger = new(totals, _options, verdict.IsDoubtful);
        if (Resumed)
            MergeStored(merger, cancellation);
        else
            _checkpoint?.Begin(Schedule);
        if (!merger.Done)
            await CoordinateAsync(system, merger, Keep, runners, progress, cancellation).ConfigureAwait(false);
        return await Task.Run(() => verdict.Final(merger.DoubtedAt), cancellation).ConfigureAwait(false);

        void Keep(Tally tally) => _checkpoint?.Keep(tally);
    }

    public void Dispose() => _checkpoint?.Dispose();

    /// <summary>Has a coordinator play replications until the merger is done.</summary>
    public static async Task CoordinateAsync(
        ActorSystem system,
        IMerger merger,
        Action<Tally> keep,
        Func<IActorRef, Props> runners,
        IProgress<SimulationProgress>? progress,
        CancellationToken cancellation)
    {
        TaskCompletionSource outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Props props = CoordinatorActor.Props(merger, keep, runners, progress, outcome);
        IActorRef coordinator = system.ActorOf(props);
        try
        {
            using CancellationTokenRegistration registration =
                cancellation.Register(() => outcome.TrySetCanceled(cancellation));
            await outcome.Task.ConfigureAwait(false);
        }
        finally
        {
            // The checkpoint must not be closed under a coordinator that is still writing to it.
            Task stopped = system.WhenTerminated.IsCompleted
                ? Task.CompletedTask
                : coordinator.WatchAsync(CancellationToken.None);
            system.Stop(coordinator);
            await Task.WhenAny(stopped, system.WhenTerminated).ConfigureAwait(false);
        }
    }

    private static void RequireDelaysThatApply(Plan plan)
    {
        if (!plan.EverDriftsApart)
            return;
        throw new InputException(
            "Under jitter, robots that share a loop cannot keep its timetable, so the plan's delays cannot be tested.",
            "Measure it with Simulator.CompareAsync, in which the robots wait for each other.");
    }

    private void MergeStored(Merger merger, CancellationToken cancellation)
    {
        foreach (Tally tally in _checkpoint!.Tallies(Schedule))
        {
            cancellation.ThrowIfCancellationRequested();
            merger.Add(tally);
        }
    }
}
