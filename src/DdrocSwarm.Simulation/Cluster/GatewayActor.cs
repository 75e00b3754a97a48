using Akka.Actor;
using Akka.Cluster;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>What a coordinator asks of its cluster.</summary>
/// <param name="Job">What every worker is sent.</param>
/// <param name="MinWorkers">How many must have joined before the work starts.</param>
/// <param name="Placement">What is spread over them.</param>
internal sealed record ClusterRun(IClusterMessage Job, int MinWorkers, PlacementChoice Placement);

/// <summary>
/// The coordinator's side of the cluster. It admits workers, sends them the job, keeps a proxy for each one's runner,
/// and alone gives a machine up. To the coordinator a lost worker is just a runner that has stopped.
/// </summary>
internal sealed class GatewayActor(NodeSettings settings, IActorRef delivery, IActorRef coordinator, ClusterRun run)
    : UntypedActor, IWithTimers
{
    /// <summary>Bounds the work that one worker can ask for, far above any machine's threads.</summary>
    private const int MaxCapacity = 10_000;

    private readonly Dictionary<Peer, WorkerState> _workers = [];
    private readonly HashSet<Peer> _givenUp = [];
    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private bool _started;
    private int _declined;
    private string? _lastGivenUp;

    public ITimerScheduler Timers { get; set; } = null!;

    private Peer[] ReadyWorkers => [.. _workers.Keys.Where(worker => _workers[worker].IsReady)];

    public static Props Props(NodeSettings settings, IActorRef delivery, IActorRef coordinator, ClusterRun run) =>
        Actors.Props(() => new GatewayActor(settings, delivery, coordinator, run));

    protected override void PreStart()
    {
        delivery.Tell(new SubscribeToPeers());
        Type[] events = [typeof(ClusterEvent.IReachabilityEvent), typeof(ClusterEvent.MemberRemoved)];
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, events);
        StartWorkerTimeout();
    }

    protected override void PostStop() => _cluster.Unsubscribe(Self);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ReceivedFromPeer received when !_givenUp.Contains(received.From):
                OnWorkerMessage(received.From, received.Message);
                break;
            case RunOnWorker request when !_givenUp.Contains(request.Worker):
                Peer[] hosts = run.Placement == PlacementChoice.Robots ? ReadyWorkers : [];
                Send(request.Worker, new AssignReplication(request.Replication, hosts));
                break;
            case ClusterEvent.UnreachableMember { Member.UniqueAddress: var node }
                when node != _cluster.SelfUniqueAddress:
                Timers.StartSingleTimer(node, new PeerFailed(Peer.Of(node), "it fell silent"), settings.Grace);
                break;
            case ClusterEvent.ReachableMember reachable:
                Timers.Cancel(reachable.Member.UniqueAddress);
                break;
            case ClusterEvent.MemberRemoved removed:
                GiveUp(Peer.Of(removed.Member), "it left the cluster");
                break;
            case PeerFailed failure:
                GiveUp(failure.Peer, failure.Reason);
                break;
            case WorkerTimeout:
                coordinator.Tell(new AbortRun(TooFewWorkers()));
                break;
        }
    }

    private void OnWorkerMessage(Peer worker, IClusterMessage message)
    {
        WorkerState? state = _workers.GetValueOrDefault(worker);
        switch (message)
        {
            case Handshake handshake when handshake.Version != settings.Version:
                _log.Warning("Refused worker {0}: it runs version {1}, and this is {2}",
                    worker.ToString(), handshake.Version, settings.Version);
                Send(worker, new Handshake(settings.Version));
                break;
            case Handshake when state is null:
                _workers[worker] = new WorkerState();
                Send(worker, run.Job);
                break;
            case WorkerReady ready when state is { IsReady: false }:
                state.Capacity = Math.Clamp(ready.Capacity, 1, MaxCapacity);
                _log.Info("Worker {0} joined", worker.ToString());
                OfferReadyWorkers();
                break;
            case ReplicationCompleted completed when state?.Runner is { } runner:
                coordinator.Tell(new Finished(completed.Tally), runner);
                break;
            case ReplicationFailed failed when state?.Runner is { } runner:
                coordinator.Tell(new ReplicationLost(failed.Replication, failed.Reason, failed.Crashed), runner);
                break;
            case Disconnect disconnect:
                if (state is { IsReady: false })
                    _declined++;
                GiveUp(worker, disconnect.Error ?? "it left");
                OfferReadyWorkers();
                break;
        }
    }

    private void OfferReadyWorkers()
    {
        // A worker that came and could not take the job is not waited for, as one that fails later is not.
        int ready = ReadyWorkers.Length;
        if (ready == 0 || (!_started && ready + _declined < run.MinWorkers))
            return;
        _started = true;
        Timers.Cancel(nameof(WorkerTimeout));
        foreach ((Peer worker, WorkerState state) in _workers)
        {
            if (!state.IsReady || state.Runner is not null)
                continue;
            state.Runner = Context.ActorOf(Actors.Props(() => new RunnerProxyActor(worker)));
            coordinator.Tell(new RunnerReady(state.Capacity, worker.ToString()), state.Runner);
        }
    }

    private void GiveUp(Peer worker, string reason)
    {
        if (!_givenUp.Add(worker))
            return;
        reason = reason.TrimEnd('.');
        // A frozen worker finds this when it wakes, even if the run has ended by then.
        delivery.Tell(new ForgetPeer(worker, new Disconnect($"{WorkerActor.GivenUp}: {reason}.")));
        // Only this incarnation of the address: a new worker may have taken the same port already.
        if (_cluster.State.Members.FirstOrDefault(member => Peer.Of(member) == worker) is { } member)
            _cluster.Down(member.Address);
        if (!_workers.Remove(worker, out WorkerState? state))
            return;

        _log.Warning("Gave up worker {0}: {1}. Its work goes to the others", worker.ToString(), reason);
        _lastGivenUp = $"The last to be given up was {worker}: {reason}.";
        foreach (Peer other in _workers.Keys)
            Send(other, new WorkerRemoved(worker));
        if (state.Runner is null)
            return;
        Context.Stop(state.Runner);
        if (ReadyWorkers.Length == 0)
            StartWorkerTimeout();
    }

    private void Send(Peer worker, IClusterMessage message) => delivery.Tell(new SendToPeer(worker, message));

    private void StartWorkerTimeout() =>
        Timers.StartSingleTimer(nameof(WorkerTimeout), new WorkerTimeout(), settings.WorkerTimeout);

    private SimulationException TooFewWorkers()
    {
        string lack = _started
            ? "No worker was left"
            : Text.Of($"Only {ReadyWorkers.Length} of {run.MinWorkers} workers joined");
        string cause = Text.Of($"{lack} after waiting {settings.WorkerTimeout.TotalSeconds} s.");
        if (_lastGivenUp is not null)
            cause = $"{cause} {_lastGivenUp}";
        const string Remedy = "Start workers and run again with --resume, or raise --worker-timeout.";
        return new SimulationException($"{cause} {Remedy}");
    }

    private sealed record WorkerTimeout;

    private sealed record RunOnWorker(Peer Worker, int Replication);

    private sealed class WorkerState
    {
        /// <summary>How many replications it takes at a time; 0 until it has the job.</summary>
        public int Capacity { get; set; }

        public bool IsReady => Capacity > 0;

        /// <summary>Its <see cref="RunnerProxyActor"/>, once the work has started.</summary>
        public IActorRef? Runner { get; set; }
    }

    /// <summary>What the coordinator takes for a worker's runner.</summary>
    private sealed class RunnerProxyActor(Peer worker) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is RunReplication request)
                Context.Parent.Tell(new RunOnWorker(worker, request.Replication));
            else if (message is RetireRunner retire)
                Context.Parent.Tell(new PeerFailed(worker, retire.Reason));
        }
    }
}
