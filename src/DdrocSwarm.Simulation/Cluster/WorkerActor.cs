using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Simulation;

/// <summary>A worker's side of the cluster. It fetches the job, is the coordinator to its own runner, and ends when the real one is done or gone.</summary>
internal sealed class WorkerActor(NodeSettings settings, Peer self, IActorRef post, int threads,
    AgentFactory agentFactory, TaskCompletionSource<int> outcome) : UntypedActor, IWithTimers
{
    private const string Deadline = "deadline";

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private Peer? _coordinator;
    private IActorRef? _runner, _exchange;
    private int _played;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(NodeSettings settings, Peer self, IActorRef post, int threads, AgentFactory agentFactory, TaskCompletionSource<int> outcome) =>
        Actors.Props(() => new WorkerActor(settings, self, post, threads, agentFactory, outcome));

    protected override void PreStart()
    {
        post.Tell(new Listen());
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        string silence = Text.Of($"No coordinator at {settings.Coordinator} let this worker join within {settings.WorkerTimeout.TotalSeconds} s.");
        Timers.StartSingleTimer(
            Deadline, Quit($"{silence} Check the address, and that both sides use TLS with the same authority or neither does."), settings.WorkerTimeout);
    }

    protected override void PostStop()
    {
        _cluster.Unsubscribe(Self);
        outcome.TrySetException(new SimulationException("The worker was stopped."));
    }

    protected override void PreRestart(Exception reason, object message) =>
        outcome.TrySetException(new SimulationException($"The worker broke down: {reason.Message}", reason));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Received received when received.From == _coordinator:
                Obey(received.Letter);
                break;
            case Received:
                _exchange?.Tell(message);
                break;
            case Offer offer:
                Report(new Ready(offer.Room));
                break;
            case Finished finished:
                _played++;
                Report(new ReplicationCompleted(finished.Tally));
                break;
            case Lost lost:
                Report(new Failure(lost.Replication, lost.Reason, lost.Crashed));
                break;
            // A coordinator that is still planning acknowledges nothing, so its silence is left to the failure detector.
            case Unreliable unreliable when unreliable.Peer != _coordinator || _runner is not null:
                Self.Tell(Quit($"This worker cannot go on with {unreliable.Peer}: {unreliable.Reason}. All machines must be able to reach each other."));
                break;
            case Abort abort:
                outcome.TrySetException(abort.Error);
                break;
            case ClusterEvent.IClusterDomainEvent:
                Observe(message);
                break;
        }
    }

    private static Abort Quit(string reason) => new(new SimulationException(reason));

    private void Report(IClusterMessage letter) => post.Tell(new Send(_coordinator!, letter));

    private void Observe(object news)
    {
        switch (news)
        {
            case ClusterEvent.MemberUp { Member: var member } when _coordinator is null && member.HasRole(NodeSettings.CoordinatorRole):
                _coordinator = Peer.Of(member.UniqueAddress);
                Timers.Cancel(Deadline);
                Report(new Hello(settings.Version));
                break;
            case ClusterEvent.UnreachableMember { Member: var member } when Peer.Of(member.UniqueAddress) == _coordinator:
                Timers.StartSingleTimer(Deadline, Quit($"The coordinator at {_coordinator} is gone, or has given this worker up."), settings.Grace);
                break;
            case ClusterEvent.ReachableMember { Member: var member } when Peer.Of(member.UniqueAddress) == _coordinator:
                Timers.Cancel(Deadline);
                break;
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Down or MemberStatus.Removed } member } when Peer.Of(member.UniqueAddress) is var peer:
                if (peer == self || peer == _coordinator)
                    Self.Tell(Quit(peer == self ? "The coordinator has given this worker up." : $"The coordinator at {_coordinator} is gone."));
                break;
        }
    }

    private void Obey(IClusterMessage letter)
    {
        switch (letter)
        {
            case Job job when _runner is null:
                WorldSetup setup = new(PlanFile.FromBytes(job.Plan, "the coordinator's plan"), job.Schedule);
                _log.Info("Joined {0} for a plan of {1} sites", _coordinator!.ToString(), setup.Map.Count);
                _exchange = Context.ActorOf(RemoteAgentRouterActor.Props(setup, post, threads), "exchange");
                _runner = Context.ActorOf(RunnerActor.Props(setup, threads, Self, agentFactory), "runner");
                break;
            case Assignment assignment when _exchange is { } exchange:
                _runner?.Tell(new Play(assignment.Replication) { AgentFactory = assignment.Hosts.Length > 1 ? RemoteAgentProxyActor.Dealing(assignment.Hosts, self, exchange) : null });
                break;
            case Gone gone:
                post.Tell(new Forget(gone.Worker));
                _exchange?.Tell(gone);
                break;
            case Farewell { Complaint: null }:
                outcome.TrySetResult(_played);
                break;
            case Farewell { Complaint: var complaint }:
                outcome.TrySetException(new SimulationException(complaint));
                break;
            case Hello other:
                outcome.TrySetException(new InputException(
                    $"The coordinator runs version {other.Version} and refuses this worker, which runs {settings.Version}.",
                    "Install the same version on every machine."));
                break;
        }
    }
}
