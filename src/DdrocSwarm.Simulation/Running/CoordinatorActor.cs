using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Hands replications to runners as they have room, plays again whatever is lost, checkpoints and merges what comes back,
/// and ends the run. Its one child supplies the runners: a local one, or the gateway to a cluster.
/// </summary>
internal sealed class CoordinatorActor(Merger merger, Action<Tally> keep, Func<IActorRef, Props> runners,
    IProgress<SimulationProgress>? progress, TaskCompletionSource outcome)
    : UntypedActor
{
    private const int MostCrashes = 3;

    private readonly Dictionary<IActorRef, (int Room, HashSet<int> Playing)> _runners = [];
    private readonly Dictionary<int, int> _crashes = [];
    private readonly SortedSet<int> _again = [];
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private int _fresh;

    public static Props Props(Merger merger, Action<Tally> keep, Func<IActorRef, Props> runners,
        IProgress<SimulationProgress>? progress, TaskCompletionSource outcome) =>
        Actors.Props(() => new CoordinatorActor(merger, keep, runners, progress, outcome));

    protected override void PreStart()
    {
        Context.ActorOf(runners(Self), "runners");
        Report();
    }

    protected override void PostStop() => outcome.TrySetException(new SimulationException("The actor system stopped before the simulation was done."));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(error =>
    {
        Self.Tell(new Abort(new SimulationException($"The simulation broke down: {error.GetBaseException().Message}", error)));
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
            case Offer offer:
                _runners[Context.Watch(Sender)] = (offer.Room, []);
                break;
            case Finished { Tally: var tally }:
                _runners.GetValueOrDefault(Sender).Playing?.Remove(tally.Replication);
                if (!merger.Has(tally.Replication))
                    keep(tally);
                merger.Add(tally);
                break;
            case Lost lost when _runners.GetValueOrDefault(Sender).Playing?.Remove(lost.Replication) == true:
                Retry(lost);
                break;
            case Terminated gone when _runners.Remove(gone.ActorRef, out (int, HashSet<int> Playing) runner):
                _again.UnionWith(runner.Playing);
                break;
            case Abort abort:
                outcome.TrySetException(abort.Error);
                return;
        }
        Report();
        if (merger.Done)
            outcome.TrySetResult();
        else
            HandOut();
    }

    private void Retry(Lost lost)
    {
        _again.Add(lost.Replication);
        if (!lost.Crashed)
            return;
        if ((_crashes[lost.Replication] = _crashes.GetValueOrDefault(lost.Replication) + 1) >= MostCrashes)
            throw new SimulationException(Text.Of($"Replication {lost.Replication} crashed {MostCrashes} times: {lost.Reason}"));
        _log.Warning("Replication {0} crashed and is played again: {1}", lost.Replication, lost.Reason);
    }

    // Work may run only so far ahead of the merge, which bounds the tallies held back behind a slow replication.
    private void HandOut()
    {
        long room = _runners.Values.Sum(runner => (long)runner.Room), limit = Math.Min(merger.Limit, merger.Totals.Replications + 64 + 8 * room);
        foreach ((IActorRef runner, (int own, HashSet<int> playing)) in _runners)
        {
            while (playing.Count < own && (_again.Count > 0 || _fresh < limit))
            {
                int replication = _again.Count > 0 ? _again.Min : _fresh++;
                _again.Remove(replication);
                if (!merger.Has(replication) && playing.Add(replication))
                    runner.Tell(new Play(replication));
            }
        }
    }

    private void Report() =>
        progress?.Report(new SimulationProgress(merger.Totals.Replications, merger.Expected, merger.Totals.Moves, merger.Totals.Intervals(), _runners.Count));
}
