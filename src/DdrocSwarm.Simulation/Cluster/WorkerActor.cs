using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Akka.Remote;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>A worker cannot go on through a fault of its own, which its coordinator has yet to hear of.</summary>
internal sealed class WorkerFaultException(Exception cause) : Exception(RunnerActor.ReasonOf(cause), cause);

/// <summary>What a worker did for its coordinator.</summary>
internal sealed record WorkDone(int Tasks, int Replications);

/// <summary>
/// A worker's side of the cluster. It fetches the job, is the coordinator to its own runner, and ends when the real one
/// is done or gone. A planning job may come before the simulation's.
/// </summary>
internal sealed class WorkerActor(
    NodeSettings settings,
    IActorRef delivery,
    int threads,
    AgentFactory agentFactory,
    TaskCompletionSource<WorkDone> outcome) : UntypedActor, IWithTimers
{
    public const string GivenUp = "The coordinator has given this worker up";

    private const string GivenUpUnheard = $"{GivenUp}; its log says why. Start the worker again to rejoin.";
    private const string CoordinatorTimeout = "coordinator-timeout";

    /// <summary>The reason is sent before the downing but takes another way here, so it may come later.</summary>
    private static readonly TimeSpan ReasonGrace = TimeSpan.FromSeconds(1);

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private Peer? _coordinator;
    private IActorRef? _runner;
    private IActorRef? _router;
    private IActorRef? _planner;
    private int _planned;
    private int _played;
    private bool _isGivenUp;

    public ITimerScheduler Timers { get; set; } = null!;

    private Peer SelfPeer => Peer.Of(_cluster.SelfUniqueAddress);

    public static Props Props(NodeSettings settings, IActorRef delivery, int threads, AgentFactory agentFactory,
        TaskCompletionSource<WorkDone> outcome) =>
        Actors.Props(() => new WorkerActor(settings, delivery, threads, agentFactory, outcome));

    protected override void PreStart()
    {
        delivery.Tell(new SubscribeToPeers());
        Type[] events = [typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent)];
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, events);
        Context.System.EventStream.Subscribe(Self, typeof(ThisActorSystemQuarantinedEvent));

        double seconds = settings.WorkerTimeout.TotalSeconds;
        string cause = Text.Of($"No coordinator at {settings.Coordinator} let this worker join within {seconds} s.");
        const string Remedy = "Check the address, and that both sides use TLS with the same authority or neither does.";
        FailAfter(settings.WorkerTimeout, $"{cause} {Remedy}");
    }

    protected override void PostStop()
    {
        _cluster.Unsubscribe(Self);
        Fail(_isGivenUp ? GivenUpUnheard : "The worker was stopped.");
    }

    protected override void PreRestart(Exception reason, object message) =>
        outcome.TrySetException(new WorkerFaultException(reason));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ReceivedFromPeer received when received.From == _coordinator:
                OnCoordinatorMessage(received.Message);
                break;
            case ReceivedFromPeer:
                _router?.Tell(message);
                break;
            case RunnerReady ready:
                SendToCoordinator(new WorkerReady(ready.Capacity));
                break;
            case ReadyToPlan or ITaskReport:
                _planned += message is TaskCompleted ? 1 : 0;
                SendToCoordinator((IClusterMessage)message);
                break;
            case Finished finished:
                _played++;
                SendToCoordinator(new ReplicationCompleted(finished.Tally));
                break;
            case ReplicationLost lost:
                SendToCoordinator(new ReplicationFailed(lost.Replication, lost.Reason, lost.Crashed));
                break;
            case PeerFailed failure:
                OnPeerFailed(failure);
                break;
            case AbortRun abort:
                outcome.TrySetException(abort.Error);
                break;
            case ThisActorSystemQuarantinedEvent:
                // Akka quarantines a node only once it has been downed, and only the coordinator downs nodes.
                AwaitReasonForBeingGivenUp();
                break;
            case ClusterEvent.IClusterDomainEvent clusterEvent:
                OnClusterEvent(clusterEvent);
                break;
        }
    }

    private void OnCoordinatorMessage(IClusterMessage message)
    {
        switch (message)
        {
            case PlanningJob when _planner is null:
                _log.Info("Joined {0} for planning", _coordinator!.ToString());
                _planner = Context.ActorOf(TaskRunnerActor.Props(threads), "planner");
                break;
            case AssignTask:
                _planner?.Tell(message);
                break;
            case Job job when _runner is null:
                StopPlanning();
                StartRunner(job);
                break;
            case CompareJob job when _runner is null:
                StopPlanning();
                StartRunner(job);
                break;
            case AssignReplication assignment:
                Run(assignment);
                break;
            case WorkerRemoved removed:
                delivery.Tell(new ForgetPeer(removed.Worker));
                _router?.Tell(removed);
                break;
            case Disconnect { Error: { } error }:
                Fail(error);
                break;
            case Disconnect:
                outcome.TrySetResult(new WorkDone(_planned, _played));
                break;
            case Handshake { Version: var theirs }:
                outcome.TrySetException(new InputException(
                    $"The coordinator runs version {theirs} and refuses this worker, which runs {settings.Version}.",
                    "Install the same version on every machine."));
                break;
        }
    }

    private void OnClusterEvent(ClusterEvent.IClusterDomainEvent clusterEvent)
    {
        switch (clusterEvent)
        {
            case ClusterEvent.MemberUp up when _coordinator is null && up.Member.HasRole(NodeSettings.CoordinatorRole):
                _coordinator = Peer.Of(up.Member);
                Timers.Cancel(CoordinatorTimeout);
                SendToCoordinator(new Handshake(settings.Version));
                break;
            case ClusterEvent.UnreachableMember unreachable when Peer.Of(unreachable.Member) == _coordinator:
                FailAfter(settings.Grace, $"The coordinator at {_coordinator} is gone, or cannot be reached.");
                break;
            case ClusterEvent.ReachableMember reachable when Peer.Of(reachable.Member) == _coordinator:
                Timers.Cancel(CoordinatorTimeout);
                break;
            case ClusterEvent.IMemberEvent { Member.Status: MemberStatus.Down or MemberStatus.Removed } removal:
                OnMemberRemoved(removal);
                break;
        }
    }

    private void OnMemberRemoved(ClusterEvent.IMemberEvent removal)
    {
        Peer removed = Peer.Of(removal.Member);
        // A coordinator that ends in good order is seen to exit first. A node that finds itself downed reports every
        // member as removed, and the coordinator may come before the node itself.
        MemberStatus? before = (removal as ClusterEvent.MemberRemoved)?.PreviousStatus;
        bool exited = before is MemberStatus.Exiting or MemberStatus.Leaving;
        if (removed == _coordinator && exited)
            Fail($"The coordinator at {_coordinator} is gone.");
        else if (removed == SelfPeer || removed == _coordinator)
            AwaitReasonForBeingGivenUp();
    }

    private void AwaitReasonForBeingGivenUp()
    {
        _isGivenUp = true;
        AbortRun abort = new(new SimulationException(GivenUpUnheard));
        Timers.StartSingleTimer(nameof(ReasonGrace), abort, ReasonGrace);
    }

    private void OnPeerFailed(PeerFailed failure)
    {
        if (_isGivenUp)
            return;
        // A coordinator that has given out no job may still be starting. Its silence is left to the failure detector.
        if (failure.Peer == _coordinator && _runner is null && _planner is null)
            return;
        const string Remedy = "All machines must be able to reach each other.";
        Fail($"This worker cannot go on with {failure.Peer}: {failure.Reason}. {Remedy}");
    }

    // Tasks that the coordinator has abandoned may still be running.
    private void StopPlanning()
    {
        if (_planner is not null)
            Context.Stop(_planner);
    }

    private void StartRunner(Job job)
    {
        Plan plan = PlanFile.FromBytes(job.Plan, "the coordinator's plan");
        int maxWorlds = WorldMemory.WorldsThatFit(plan, job.Schedule);
        WorldSetup setup = new(plan, job.Schedule);
        _log.Info("Joined {0} for a plan of {1} sites", _coordinator!.ToString(), plan.Map.Count);
        _router = Context.ActorOf(RemoteAgentRouterActor.Props(setup, delivery, threads), "router");
        _runner = Context.ActorOf(RunnerActor.Props(setup, threads, Self, agentFactory, maxWorlds), "runner");
    }

    private void StartRunner(CompareJob job)
    {
        Plan plan = PlanFile.FromBytes(job.Plan, "the coordinator's plan");
        EventSetup setup = new(plan, job.Schedule, Array.ConvertAll(job.Schedule.Rules, PatrolRule.Named));
        _log.Info("Joined {0} for a comparison on {1} sites", _coordinator!.ToString(), plan.Map.Count);
        _runner = Context.ActorOf(CompareRun.Runner(setup, threads, Self), "runner");
    }

    private void Run(AssignReplication assignment)
    {
        RunReplication request = new(assignment.Replication);
        if (assignment.Hosts.Length > 1 && _router is not null)
        {
            AgentFactory spread = RemoteAgentProxyActor.RoundRobin(assignment.Hosts, SelfPeer, _router);
            request = request with { AgentFactory = spread };
        }
        _runner?.Tell(request);
    }

    private void SendToCoordinator(IClusterMessage message) => delivery.Tell(new SendToPeer(_coordinator!, message));

    private void Fail(string message) => outcome.TrySetException(new SimulationException(message));

    private void FailAfter(TimeSpan wait, string message) =>
        Timers.StartSingleTimer(CoordinatorTimeout, new AbortRun(new SimulationException(message)), wait);
}
