using Akka.Actor;
using Akka.Cluster;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>What a coordinator asks of its cluster.</summary>
/// <param name="Job">What every worker is sent.</param>
/// <param name="MinWorkers">How many must have joined before the work starts.</param>
/// <param name="Placement">What is spread over them.</param>
internal sealed record ClusterRun(IClusterMessage Job, int MinWorkers, PlacementChoice Placement);

/// <summary>To the gateway: from now on the workers do this job, for this coordinator.</summary>
internal sealed record BeginRun(ClusterRun Run, IActorRef Coordinator);

/// <summary>
/// The coordinator's side of the cluster. It admits workers, sends them the job, keeps a proxy for each one's runner,
/// and alone gives a machine up. To the coordinator a lost worker is just a runner that has stopped. The workers stay
/// from one job to the next, as from planning to simulating.
/// </summary>
internal sealed class GatewayActor(NodeSettings settings, IActorRef delivery) : UntypedActor, IWithTimers
{
    /// <summary>Bounds the work that one worker can ask for, far above any machine's threads.</summary>
    private const int MaxCapacity = 10_000;

    private readonly Dictionary<Peer, WorkerState> _workers = [];
    private readonly HashSet<Peer> _givenUp = [];
    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private IActorRef _coordinator = ActorRefs.Nobody;
    private ClusterRun? _run;
    private bool _started;
    private int _declined;
    private string? _lastGivenUp;

    public ITimerScheduler Timers { get; set; } = null!;

    private Peer[] ReadyWorkers => [.. _workers.Keys.Where(worker => _workers[worker].IsReady)];

    private bool IsPlanning => _run?.Job is PlanningJob;

    public static Props Props(NodeSettings settings, IActorRef delivery) =>
        Actors.Props(() => new GatewayActor(settings, delivery));

    protected override void PreStart()
    {
        delivery.Tell(new SubscribeToPeers());
        Type[] events = [typeof(ClusterEvent.IReachabilityEvent), typeof(ClusterEvent.MemberRemoved)];
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, events);
    }

    protected override void PostStop() => _cluster.Unsubscribe(Self);

    // A new instance would know no worker, so it stops, which ends the run.
    protected override void PostRestart(Exception reason) => Context.Stop(Self);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case BeginRun begin:
                Begin(begin);
                break;
            case SendToPeer send when !_givenUp.Contains(send.To):
                delivery.Tell(send);
                break;
            case ReceivedFromPeer received when !_givenUp.Contains(received.From):
                OnWorkerMessage(received.From, received.Message);
                break;
            case RunOnWorker request when !_givenUp.Contains(request.Worker):
                Peer[] hosts = _run?.Placement == PlacementChoice.Robots ? ReadyWorkers : [];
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
                _coordinator.Tell(new AbortRun(TooFewWorkers()));
                break;
        }
    }

    private void Begin(BeginRun begin)
    {
        _run = begin.Run;
        _coordinator = begin.Coordinator;
        foreach ((Peer worker, WorkerState state) in _workers)
        {
            if (state.Runner is not null)
                Context.Stop(state.Runner);
            state.Runner = null;
            state.Capacity = 0;
            Send(worker, _run.Job);
        }
        StartWorkerTimeout();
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
                _log.Info("Worker {0} joined", worker.ToString());
                if (_run is not null)
                    Send(worker, _run.Job);
                break;
            case WorkerReady ready when state is { IsReady: false }:
                OnReady(state, ready.Capacity);
                break;
            case ReadyToPlan ready when state is { IsReady: false } && IsPlanning:
                OnReady(state, ready.Threads);
                break;
            case ITaskReport when state?.Runner is { } runner && IsPlanning:
                _coordinator.Tell(message, runner);
                break;
            case ReplicationCompleted completed when state?.Runner is { } runner:
                _coordinator.Tell(new Finished(completed.Tally), runner);
                break;
            case ReplicationFailed failed when state?.Runner is { } runner:
                _coordinator.Tell(new ReplicationLost(failed.Replication, failed.Reason, failed.Crashed), runner);
                break;
            case Disconnect disconnect:
                if (state is { IsReady: false })
                    _declined++;
                GiveUp(worker, disconnect.Error ?? "it left");
                OfferReadyWorkers();
                break;
        }
    }

    private void OnReady(WorkerState state, int capacity)
    {
        state.Capacity = Math.Clamp(capacity, 1, MaxCapacity);
        OfferReadyWorkers();
    }

    private void OfferReadyWorkers()
    {
        // A worker that came and could not take the job is not waited for, as one that fails later is not.
        int ready = ReadyWorkers.Length;
        if (ready == 0 || (!_started && ready + _declined < _run?.MinWorkers))
            return;
        _started = true;
        Timers.Cancel(nameof(WorkerTimeout));
        foreach ((Peer worker, WorkerState state) in _workers)
        {
            if (!state.IsReady || state.Runner is not null)
                continue;
            state.Runner = Context.ActorOf(Actors.Props(() => new RunnerProxyActor(worker)));
            _coordinator.Tell(new RunnerReady(state.Capacity, worker.ToString()), state.Runner);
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
            : Text.Of($"Only {ReadyWorkers.Length} of {_run?.MinWorkers} workers joined");
        string cause = Text.Of($"{lack} after waiting {settings.WorkerTimeout.TotalSeconds} s.");
        if (_lastGivenUp is not null)
            cause = $"{cause} {_lastGivenUp}";
        string again = IsPlanning ? "run again" : "run again with --resume";
        return new SimulationException($"{cause} Start workers and {again}, or raise --worker-timeout.");
    }

    private sealed record WorkerTimeout;

    private sealed record RunOnWorker(Peer Worker, int Replication);

    private sealed class WorkerState
    {
        /// <summary>How many replications or tasks it takes at a time; 0 until it has the job.</summary>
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
            else if (message is AssignTask assignment)
                Context.Parent.Tell(new SendToPeer(worker, assignment));
            else if (message is RetireRunner retire)
                Context.Parent.Tell(new PeerFailed(worker, retire.Reason));
        }
    }
}
