using System.Collections.Immutable;
using Akka.Actor;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One comparison in event-driven worlds. Making it checks everything that can be refused, and harms no earlier
/// checkpoint.
/// </summary>
internal sealed class CompareRun : IDisposable
{
    private readonly CompareOptions _options;
    private readonly CompareCheckpoint? _checkpoint;
    private readonly int _attackedSites;

    public CompareRun(
        Plan plan, CompareOptions options, CancellationToken cancellation, IProgress<PlanProgress>? progress = null)
    {
        Plan = plan;
        _options = options;
        EventScheduler scheduler = new(plan, options);
        EventSchedule schedule = scheduler.Make();
        _attackedSites = scheduler.Attacks().Length;
        _checkpoint = options.Checkpoint is { } path ? new CompareCheckpoint(path, plan, schedule, options) : null;
        try
        {
            EventSchedule? stored = options.Resume ? _checkpoint?.Stored() : null;
            Resumed = stored is not null;
            schedule = stored ?? schedule with { CoverPlans = scheduler.CoverPlans(progress, cancellation) };
            Setup = new EventSetup(plan, schedule, options.Rules);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Plan Plan { get; }

    public EventSetup Setup { get; }

    /// <summary>Whether a checkpoint of this very run was found to go on from.</summary>
    public bool Resumed { get; }

    private EventSchedule Schedule => Setup.Schedule;

    /// <summary>The runner of one machine.</summary>
    public static Props Runner(EventSetup setup, int threads, IActorRef coordinator) => RunnerActor.Props(
        request => EventWorldActor.Props(new Trial(setup, request.Replication)), threads, coordinator);

    public Props Local(IActorRef coordinator) => Runner(Setup, _options.Threads, coordinator);

    public async Task<CompareResult> RunAsync(
        ActorSystem system,
        Func<IActorRef, Props> runners,
        IProgress<SimulationProgress>? progress,
        CancellationToken cancellation)
    {
        TrialMerger merger = new(Plan, Schedule, _options);
        if (!Resumed)
            _checkpoint?.Begin(Schedule);
        foreach (Tally tally in Resumed ? _checkpoint!.Tallies(Schedule) : [])
        {
            cancellation.ThrowIfCancellationRequested();
            merger.Add(tally);
        }
        if (!merger.Done)
        {
            Task playing = SimulationRun.CoordinateAsync(system, merger, Keep, runners, progress, cancellation);
            await playing.ConfigureAwait(false);
        }
        return ResultOf(merger);

        void Keep(Tally tally) => _checkpoint?.Keep(tally);
    }

    public void Dispose() => _checkpoint?.Dispose();

    private CompareResult ResultOf(TrialMerger merger)
    {
        ImmutableArray<MeasuredPatrol> patrols = [.. merger.Patrols.Select(totals => totals.ToResult())];
        return new CompareResult(patrols, merger.Replications, [.. Notes(patrols, merger)])
        {
            Seed = Schedule.Seed,
            Moves = merger.Moves,
            Horizon = Schedule.Horizon,
            Conditions = _options.Conditions ?? Plan.Conditions,
            Battery = _options.Battery,
            Docks = [.. Schedule.Docks],
            MessageDelay = Schedule.MessageDelay,
            MessageLoss = Schedule.MessageLoss,
            Silence = Schedule.Silence,
        };
    }

    private IEnumerable<string> Notes(ImmutableArray<MeasuredPatrol> patrols, TrialMerger merger)
    {
        foreach (MeasuredPatrol patrol in patrols.Where(patrol => !patrol.Abandoned.IsEmpty))
        {
            string sites = Text.Some(patrol.Abandoned.Select(site => Plan.Map.Sites[site]));
            yield return $"Under '{patrol.Name}', incidents at {sites} were still waiting long after the horizon. "
                + "Its delays count them only until then, so the true ones are longer.";
        }
        if (merger.IsImprecise)
        {
            yield return Text.Of($"{merger.Replications:N0} replications did not reach the precision asked for. ")
                + "Raise --horizon, or give more --replications.";
        }
        if (Schedule.Targets.Length < _attackedSites)
        {
            yield return Text.Of($"On a map this large the intruder tries only {Schedule.Targets.Length:N0} of the ")
                + Text.Of($"{_attackedSites:N0} sites, drawn from the seed. Another may suit him better.");
        }
        bool hasPoorRadio = Schedule.MessageDelay > 0 || Schedule.MessageLoss > 0;
        if (hasPoorRadio && !Setup.PlanUsesRadio)
            yield return "The plan's robots have nothing to tell each other, so the radio does not change its figures.";
        if (!Plan.Phases.IsEmpty)
            yield return "The measurements span the breakdowns. The plan's own figures are those of the whole team.";
        if (Schedule.CoverPlans.Length > 0 && Plan.Catch is not null)
            yield return "The patrols that cover for a charging robot are designed for delay, not for the intruder.";
    }
}
