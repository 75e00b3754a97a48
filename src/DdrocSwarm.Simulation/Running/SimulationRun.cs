using Akka.Actor;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One simulation of one plan. Making it checks everything that can be refused, and harms no earlier checkpoint.</summary>
internal sealed class SimulationRun : IDisposable
{
    private readonly SimulationOptions _options;
    private readonly ITeamModel _team;
    private readonly Checkpoint? _checkpoint;

    public SimulationRun(Plan plan, SimulationOptions options, CancellationToken cancellation)
    {
        options.Check(plan.Map.Count);
        (Plan, _options, _team) = (plan, options, TeamModel.For(plan, cancellation));
        Schedule = new Scheduler(plan, _team, options).Make();
        _checkpoint = options.Checkpoint is { } path ? Checkpoint.Open(path, plan, options) : null;
        try
        {
            if (options.Resume && _checkpoint?.Stored() is { } stored)
                (Schedule, Resumed) = (stored, true);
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
    public Func<IActorRef, Props> Local(AgentFactory? agentFactory = null) => coordinator =>
        RunnerActor.Props(new WorldSetup(Plan, Schedule), _options.Threads, coordinator, agentFactory ?? WorldActor.LocalAgents);

    public async Task<SimulationResult> RunAsync(ActorSystem system, Func<IActorRef, Props> runners,
        IProgress<SimulationProgress>? progress, CancellationToken cancellation)
    {
        Totals totals = new(Schedule, Plan.Map.Count, Plan.Robots / Vectors.Sum(_team.VisitRates));
        Verdict verdict = new(Plan, _team, Schedule, totals, new ComputeThreadPool(_options.Threads, cancellation));
        Merger merger = new(totals, _options, verdict.IsDoubtful);
        if (!Resumed)
            _checkpoint?.Begin(Schedule);
        foreach (Tally tally in Resumed ? _checkpoint!.Tallies(Schedule) : [])
        {
            cancellation.ThrowIfCancellationRequested();
            merger.Add(tally);
        }

        if (!merger.Done)
        {
            TaskCompletionSource outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
            IActorRef coordinator = system.ActorOf(CoordinatorActor.Props(merger, tally => _checkpoint?.Keep(tally), runners, progress, outcome));
            try
            {
                using CancellationTokenRegistration registration = cancellation.Register(() => outcome.TrySetCanceled(cancellation));
                await outcome.Task.ConfigureAwait(false);
            }
            finally
            {
                // The checkpoint must not be closed under a coordinator that is still writing to it.
                Task stopped = system.WhenTerminated.IsCompleted ? Task.CompletedTask : coordinator.WatchAsync(CancellationToken.None);
                system.Stop(coordinator);
                await Task.WhenAny(stopped, system.WhenTerminated).ConfigureAwait(false);
            }
        }
        return await Task.Run(() => verdict.Final(merger.DoubtedAt), cancellation).ConfigureAwait(false);
    }

    public void Dispose() => _checkpoint?.Dispose();
}
