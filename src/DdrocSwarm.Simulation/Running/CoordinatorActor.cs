using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Hands replications to runners as they have room, plays again whatever is lost, checkpoints and merges what comes
/// back, and ends the run. Its one child supplies the runners: a local one, or the gateway to a cluster.
/// </summary>
internal sealed class CoordinatorActor(
    IMerger merger,
    Action<Tally> checkpoint,
    Func<IActorRef, Props> runnerSource,
    IProgress<SimulationProgress>? progress,
    TaskCompletionSource outcome) : UntypedActor
{
    // Work may run only so far ahead of the merge, which bounds the tallies held back behind a slow replication.
    private const int MinLookAhead = 64;
    private const int LookAheadPerCapacity = 8;

    private readonly WorkLedger _ledger = new("Replication", Context.GetLogger());

    public static Props Props(IMerger merger, Action<Tally> checkpoint, Func<IActorRef, Props> runnerSource,
        IProgress<SimulationProgress>? progress, TaskCompletionSource outcome) =>
        Actors.Props(() => new CoordinatorActor(merger, checkpoint, runnerSource, progress, outcome));

    protected override void PreStart()
    {
        Context.ActorOf(runnerSource(Self), "runners");
        ReportProgress();
    }

    protected override void PostStop() =>
        outcome.TrySetException(new SimulationException("The actor system stopped before the simulation was done."));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(error =>
    {
        string cause = RunnerActor.ReasonOf(error);
        Self.Tell(new AbortRun(new SimulationException($"The simulation broke down: {cause}", error)));
        return Directive.Stop;
    });

    protected override void OnReceive(object message)
    {
        try
        {
            if (!outcome.Task.IsCompleted)
                Handle(message);
        }
        catch (Exception error)
        {
            // A restart would forget who plays what. The caller gets the error, such as a full disk, and can resume.
            outcome.TrySetException(error);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case RunnerReady ready:
                Context.Watch(Sender);
                _ledger.AddRunner(Sender, ready);
                break;
            case Finished finished:
                OnFinished(finished.Tally);
                break;
            case ReplicationLost lost:
                _ledger.Lose(Sender, lost.Replication, lost.Reason, lost.Crashed);
                break;
            case Terminated terminated:
                _ledger.RemoveRunner(terminated.ActorRef);
                break;
            case AbortRun abort:
                outcome.TrySetException(abort.Error);
                return;
        }
        ReportProgress();
        if (merger.Done)
            outcome.TrySetResult();
        else
            AssignWork();
    }

    private void OnFinished(Tally tally)
    {
        _ledger.Finish(Sender, tally.Replication);
        if (!merger.Has(tally.Replication))
            checkpoint(tally);
        merger.Add(tally);
    }

    private void AssignWork()
    {
        long lookAhead = MinLookAhead + LookAheadPerCapacity * _ledger.Capacity;
        _ledger.Assign(
            limit: Math.Min(merger.Limit, merger.Merged + lookAhead),
            isWanted: replication => !merger.Has(replication),
            start: (runner, replication) => runner.Tell(new RunReplication(replication)));
    }

    private void ReportProgress() => progress?.Report(merger.Progress(_ledger.Runners));
}
