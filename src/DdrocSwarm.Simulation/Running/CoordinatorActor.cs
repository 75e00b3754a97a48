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
    /// <summary>One crash may be chance, and two may share a passing cause.</summary>
    private const int MaxCrashes = 3;

    // Work may run only so far ahead of the merge, which bounds the tallies held back behind a slow replication.
    private const int MinLookAhead = 64;
    private const int LookAheadPerCapacity = 8;

    private readonly Dictionary<IActorRef, RunnerState> _runners = [];
    private readonly SortedSet<int> _toRetry = [];
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private int _nextUnassigned;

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
                _runners[Sender] = new RunnerState(ready.Capacity, ready.Worker);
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
        if (_runners.TryGetValue(Sender, out RunnerState? runner) && runner.Running.Remove(tally.Replication))
            runner.CrashesInARow = 0;
        if (!merger.Has(tally.Replication))
            checkpoint(tally);
        merger.Add(tally);
    }

    private void OnLost(ReplicationLost lost)
    {
        if (!_runners.TryGetValue(Sender, out RunnerState? runner) || !runner.Running.Remove(lost.Replication))
            return;
        _toRetry.Add(lost.Replication);
        if (lost.Crashed)
            OnCrash(runner, lost);
    }

    // A crash may lie with the replication or with the machine. In a cluster the machine is blamed, since another may
    // well finish the run. A replication that crashes everywhere still ends it, once no worker is left.
    private void OnCrash(RunnerState runner, ReplicationLost lost)
    {
        int crashes = runner.Crashes.GetValueOrDefault(lost.Replication) + 1;
        runner.Crashes[lost.Replication] = crashes;
        runner.CrashesInARow++;

        if (runner.Worker is null && crashes >= MaxCrashes)
        {
            string cause = Text.Of($"Replication {lost.Replication} crashed {crashes} times: {lost.Reason}");
            throw new SimulationException(cause);
        }
        bool othersCanTakeOver = _runners.Count > 1;
        if (crashes >= MaxCrashes || (runner.CrashesInARow >= MaxCrashes && othersCanTakeOver))
        {
            Sender.Tell(new RetireRunner($"its replications keep crashing. {lost.Reason}"));
            RemoveRunner(Sender);
            return;
        }
        string place = runner.Worker is null ? "" : $" on worker {runner.Worker}";
        _log.Warning("Replication {0} crashed{1} and is played again: {2}", lost.Replication, place, lost.Reason);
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
        long limit = Math.Min(merger.Limit, merger.Merged + lookAhead);
        foreach ((IActorRef actor, RunnerState runner) in _runners)
        {
            while (runner.Running.Count < runner.Capacity && TakeNext(runner, limit) is { } replication)
            {
                if (!merger.Has(replication) && runner.Running.Add(replication))
                    actor.Tell(new RunReplication(replication));
            }
        }
    }

    private int? TakeNext(RunnerState runner, long limit)
    {
        foreach (int retry in _toRetry)
        {
            // A replication goes back to where it crashed only if it has crashed everywhere.
            bool crashedHere = runner.Crashes.ContainsKey(retry);
            if (crashedHere && _runners.Values.Any(other => !other.Crashes.ContainsKey(retry)))
                continue;
            _toRetry.Remove(retry);
            return retry;
        }
        return _nextUnassigned < limit ? _nextUnassigned++ : null;
    }

    private void ReportProgress() => progress?.Report(merger.Progress(_runners.Count));

    private sealed class RunnerState(int capacity, string? worker)
    {
        public int Capacity => capacity;

        public string? Worker => worker;

        public HashSet<int> Running { get; } = [];

        /// <summary>How often each replication has crashed here.</summary>
        public Dictionary<int, int> Crashes { get; } = [];

        /// <summary>The crashes since a replication last finished here.</summary>
        public int CrashesInARow { get; set; }
    }
}
