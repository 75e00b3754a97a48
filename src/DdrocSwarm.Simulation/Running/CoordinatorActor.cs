using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Hands replications to runners as they have room, plays again whatever is lost, checkpoints and merges what comes
/// back, and ends the run. Its one child supplies the runners: a local one, or the gateway to a cluster.
/// </summary>
internal sealed class CoordinatorActor(
    Merger merger,
    Action<Tally> checkpoint,
    Func<IActorRef, Props> runnerSource,
    IProgress<SimulationProgress>? progress,
    TaskCompletionSource outcome) : UntypedActor
{
    /// <summary>One crash may be chance, and two may share a passing cause.</summary>
    private const int MaxCrashes = 3;

    // Work may run only so far ahead of the merge, which bounds the tallies held back behind a slow replication.
    private const int MinLookAhead = 64;
    private const int LookAheadPerCapacity = 8;

    private readonly Dictionary<IActorRef, RunnerState> _runners = [];
    private readonly Dictionary<int, int> _crashes = [];
    private readonly SortedSet<int> _toRetry = [];
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private int _nextUnassigned;

    public static Props Props(Merger merger, Action<Tally> checkpoint, Func<IActorRef, Props> runnerSource,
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
        string cause = error.GetBaseException().Message;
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
                _runners[Sender] = new RunnerState(ready.Capacity);
                break;
            case Finished finished:
                OnFinished(finished.Tally);
                break;
            case ReplicationLost lost:
                OnLost(lost);
                break;
            case Terminated terminated:
                RemoveRunner(terminated.ActorRef);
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
        _runners.GetValueOrDefault(Sender)?.Running.Remove(tally.Replication);
        if (!merger.Has(tally.Replication))
            checkpoint(tally);
        merger.Add(tally);
    }

    private void OnLost(ReplicationLost lost)
    {
        if (!_runners.TryGetValue(Sender, out RunnerState? runner) || !runner.Running.Remove(lost.Replication))
            return;
        _toRetry.Add(lost.Replication);
        if (!lost.Crashed)
            return;
        int crashes = _crashes.GetValueOrDefault(lost.Replication) + 1;
        _crashes[lost.Replication] = crashes;
        if (crashes >= MaxCrashes)
            throw new SimulationException(Text.Of($"Replication {lost.Replication} crashed {crashes} times: {lost.Reason}"));
        _log.Warning("Replication {0} crashed and is played again: {1}", lost.Replication, lost.Reason);
    }

    private void RemoveRunner(IActorRef actor)
    {
        if (_runners.Remove(actor, out RunnerState? runner))
            _toRetry.UnionWith(runner.Running);
    }

    private void AssignWork()
    {
        long capacity = _runners.Values.Sum(runner => (long)runner.Capacity);
        long lookAhead = MinLookAhead + LookAheadPerCapacity * capacity;
        long limit = Math.Min(merger.Limit, merger.Totals.Replications + lookAhead);
        foreach ((IActorRef actor, RunnerState runner) in _runners)
        {
            while (runner.Running.Count < runner.Capacity && TakeNext(limit) is { } replication)
            {
                if (!merger.Has(replication) && runner.Running.Add(replication))
                    actor.Tell(new RunReplication(replication));
            }
        }
    }

    private int? TakeNext(long limit)
    {
        if (_toRetry.Count > 0)
        {
            int retry = _toRetry.Min;
            _toRetry.Remove(retry);
            return retry;
        }
        return _nextUnassigned < limit ? _nextUnassigned++ : null;
    }

    private void ReportProgress()
    {
        Totals totals = merger.Totals;
        progress?.Report(new SimulationProgress(
            totals.Replications, merger.Expected, totals.Moves, totals.Intervals(), _runners.Count));
    }

    private sealed class RunnerState(int capacity)
    {
        public int Capacity => capacity;

        public HashSet<int> Running { get; } = [];
    }
}
