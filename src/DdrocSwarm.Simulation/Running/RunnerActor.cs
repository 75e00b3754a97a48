using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>Plays replications on this machine, each as a world on one lane, and supervises them: a world that fails is stopped and reported.</summary>
internal sealed class RunnerActor(WorldSetup setup, int threads, IActorRef coordinator, AgentFactory agentFactory) : UntypedActor
{
    /// <summary>A second world keeps a lane busy while the first one's successor is on its way.</summary>
    private const int WorldsPerLane = 2;

    private readonly Dictionary<IActorRef, (int Replication, int Lane)> _worlds = [];
    private readonly int[] _load = new int[threads];
    private readonly ILoggingAdapter _log = Context.GetLogger();

    public static Props Props(WorldSetup setup, int threads, IActorRef coordinator, AgentFactory agentFactory) =>
        Actors.Props(() => new RunnerActor(setup, threads, coordinator, agentFactory));

    protected override void PreStart() => coordinator.Tell(new Offer(WorldsPerLane * threads));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(-1, -1, error =>
    {
        // While a failure is judged, the sender is the child that failed.
        if (Release(Sender) is { } replication)
        {
            Exception cause = error.GetBaseException();
            _log.Debug(cause, "Replication {0} failed", replication);
            coordinator.Tell(new Lost(replication, cause.Message, Crashed: cause is not SimulationException));
        }
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Play play:
                int lane = Array.IndexOf(_load, _load.Min());
                _load[lane]++;
                _worlds[Context.ActorOf(WorldActor.Props(setup, play.Replication, play.AgentFactory ?? agentFactory).WithDispatcher(SingleThreadDispatchers.IdOf(Context.System, lane)))] =
                    (play.Replication, lane);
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

    private int? Release(IActorRef world)
    {
        if (!_worlds.Remove(world, out (int Replication, int Lane) place))
            return null;
        _load[place.Lane]--;
        return place.Replication;
    }
}
