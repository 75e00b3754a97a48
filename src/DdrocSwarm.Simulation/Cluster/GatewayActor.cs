using Akka.Actor;
using Akka.Cluster;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The coordinator's side of the cluster. It admits workers, sends them the job, stands a runner in for each, and is the only
/// one that gives a machine up. To the coordinator a lost worker is just a runner that has stopped.
/// </summary>
internal sealed class GatewayActor(NodeSettings settings, IActorRef post, IActorRef coordinator,
    Job job, int wanted, PlacementChoice placement) : UntypedActor, IWithTimers
{
    private readonly Dictionary<Peer, Seat> _seats = [];
    private readonly HashSet<Peer> _gone = [];
    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private bool _started;

    public ITimerScheduler Timers { get; set; } = null!;

    private Peer[] ReadyWorkers => [.. _seats.Where(seat => seat.Value.Room > 0).Select(seat => seat.Key)];

    public static Props Props(NodeSettings settings, IActorRef post, IActorRef coordinator, Job job, int wanted, PlacementChoice placement) =>
        Actors.Props(() => new GatewayActor(settings, post, coordinator, job, wanted, placement));

    protected override void PreStart()
    {
        post.Tell(new Listen());
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IReachabilityEvent), typeof(ClusterEvent.MemberRemoved));
        Timers.StartSingleTimer(nameof(Deserted), new Deserted(), settings.WorkerTimeout);
    }

    protected override void PostStop() => _cluster.Unsubscribe(Self);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Received received when !_gone.Contains(received.From):
                Read(received.From, received.Letter);
                break;
            case Dispatch dispatch when !_gone.Contains(dispatch.Worker):
                post.Tell(new Send(dispatch.Worker, new Assignment(dispatch.Replication, placement == PlacementChoice.Robots ? ReadyWorkers : [])));
                break;
            case ClusterEvent.UnreachableMember { Member.UniqueAddress: var node } when node != _cluster.SelfUniqueAddress:
                Timers.StartSingleTimer(node, new Unreliable(Peer.Of(node), "it fell silent"), settings.Grace);
                break;
            case ClusterEvent.ReachableMember reachable:
                Timers.Cancel(reachable.Member.UniqueAddress);
                break;
            case ClusterEvent.MemberRemoved removed:
                GiveUp(Peer.Of(removed.Member.UniqueAddress), "it left the cluster");
                break;
            case Unreliable unreliable:
                GiveUp(unreliable.Peer, unreliable.Reason);
                break;
            case Deserted:
                string lack = _started ? "No worker was left" : Text.Of($"Only {ReadyWorkers.Length} of {wanted} workers joined");
                coordinator.Tell(new Abort(new SimulationException(Text.Of(
                    $"{lack} after waiting {settings.WorkerTimeout.TotalSeconds} s. Start workers and run again with --resume, or raise --worker-timeout."))));
                break;
        }
    }

    private void Read(Peer worker, IClusterMessage letter)
    {
        Seat? seat = _seats.GetValueOrDefault(worker);
        switch (letter)
        {
            case Hello hello when hello.Version != settings.Version:
                _log.Warning("Refused worker {0}: it runs version {1}, and this is {2}", worker.ToString(), hello.Version, settings.Version);
                post.Tell(new Send(worker, new Hello(settings.Version)));
                break;
            case Hello when seat is null:
                _seats[worker] = new Seat();
                post.Tell(new Send(worker, job));
                break;
            case Ready ready when seat is { Room: 0 }:
                seat.Room = Math.Clamp(ready.Room, 1, 10_000);
                _log.Info("Worker {0} joined", worker.ToString());
                Employ();
                break;
            case ReplicationCompleted delivery when seat?.Runner is { } runner:
                coordinator.Tell(new Finished(delivery.Tally), runner);
                break;
            case Failure failure when seat?.Runner is { } runner:
                coordinator.Tell(new Lost(failure.Replication, failure.Reason, failure.Crashed), runner);
                break;
            case Farewell farewell:
                GiveUp(worker, farewell.Complaint ?? "it left");
                break;
        }
    }

    private void Employ()
    {
        if (!(_started |= ReadyWorkers.Length >= wanted))
            return;
        Timers.Cancel(nameof(Deserted));
        foreach ((Peer worker, Seat seat) in _seats.Where(seat => seat.Value is { Room: > 0, Runner: null }))
        {
            seat.Runner = Context.ActorOf(Actors.Props(() => new StandIn(worker)));
            coordinator.Tell(new Offer(seat.Room), seat.Runner);
        }
    }

    private void GiveUp(Peer worker, string reason)
    {
        if (!_gone.Add(worker))
            return;
        post.Tell(new Forget(worker));
        // Only this life of the address: a new worker may have taken the same port already.
        if (_cluster.State.Members.FirstOrDefault(member => Peer.Of(member.UniqueAddress) == worker) is { } member)
            _cluster.Down(member.Address);
        if (!_seats.Remove(worker, out Seat? seat))
            return;
        _log.Warning("Gave up worker {0}: {1}. Its replications will be played again", worker.ToString(), reason);
        if (seat.Runner is not null)
            Context.Stop(seat.Runner);
        foreach (Peer other in _seats.Keys)
            post.Tell(new Send(other, new Gone(worker)));
        if (seat.Runner is not null && ReadyWorkers.Length == 0)
            Timers.StartSingleTimer(nameof(Deserted), new Deserted(), settings.WorkerTimeout);
    }

    private sealed record Deserted;

    private sealed record Dispatch(Peer Worker, int Replication);

    private sealed class Seat
    {
        public int Room { get; set; }

        public IActorRef? Runner { get; set; }
    }

    /// <summary>What the coordinator takes for a worker's runner.</summary>
    private sealed class StandIn(Peer worker) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is Play play)
                Context.Parent.Tell(new Dispatch(worker, play.Replication));
        }
    }
}
