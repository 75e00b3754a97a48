using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Plays replications on this machine, each as a world on one thread, and supervises them: a world that fails is
/// stopped and reported.
/// </summary>
internal sealed class RunnerActor(WorldSetup setup, int threads, IActorRef coordinator, AgentFactory agentFactory)
    : UntypedActor
{
    /// <summary>A second world keeps a thread busy while the first one's successor is on its way.</summary>
    private const int WorldsPerThread = 2;

    private readonly Dictionary<IActorRef, RunningWorld> _worlds = [];
    private readonly int[] _worldsOnThread = new int[threads];
    private readonly ILoggingAdapter _log = Context.GetLogger();

    public static Props Props(WorldSetup setup, int threads, IActorRef coordinator, AgentFactory agentFactory) =>
        Actors.Props(() => new RunnerActor(setup, threads, coordinator, agentFactory));

    protected override void PreStart() => coordinator.Tell(new RunnerReady(WorldsPerThread * threads));

    protected override SupervisorStrategy SupervisorStrategy() => Actors.QuietSupervision(error =>
    {
        // While a failure is judged, the sender is the child that failed.
        if (Release(Sender) is { } replication)
            ReportFailure(replication, error.GetBaseException());
        return Directive.Stop;
    });

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunReplication request:
                StartWorld(request);
                break;
            case Finished:
                Release(Sender);
                coordinator.Tell(message);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void StartWorld(RunReplication request)
    {
        int thread = Array.IndexOf(_worldsOnThread, _worldsOnThread.Min());
        string dispatcher = SingleThreadDispatchers.IdOf(Context.System, thread);
        Props props = WorldActor.Props(setup, request.Replication, request.AgentFactory ?? agentFactory);
        IActorRef world = Context.ActorOf(props.WithDispatcher(dispatcher));
        _worlds[world] = new RunningWorld(request.Replication, thread);
        _worldsOnThread[thread]++;
    }

    /// <summary>Frees a world's place, and returns its replication unless that was done before.</summary>
    private int? Release(IActorRef world)
    {
        if (!_worlds.Remove(world, out RunningWorld running))
            return null;
        _worldsOnThread[running.Thread]--;
        return running.Replication;
    }

    private void ReportFailure(int replication, Exception cause)
    {
        _log.Debug(cause, "Replication {0} failed", replication);
        coordinator.Tell(new ReplicationLost(replication, cause.Message, Crashed: cause is not SimulationException));
    }

    private readonly record struct RunningWorld(int Replication, int Thread);
}
