using Akka.Actor;
using Akka.Event;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Plays replications on this machine, each as a world on one thread, and supervises them: a world that fails is
/// stopped and reported.
/// </summary>
internal sealed class RunnerActor(
    Func<RunReplication, Props> worldFor, int threads, IActorRef coordinator, int maxWorlds) : UntypedActor
{
    /// <summary>A second world keeps a thread busy while the first one's successor is on its way.</summary>
    private const int WorldsPerThread = 2;

    private readonly Dictionary<IActorRef, RunningWorld> _worlds = [];
    private readonly int[] _worldsOnThread = new int[threads];
    private readonly ILoggingAdapter _log = Context.GetLogger();

    public static Props Props(WorldSetup setup, int threads, IActorRef coordinator, AgentFactory agentFactory,
        int maxWorlds = int.MaxValue)
    {
        return Props(WorldFor, threads, coordinator, maxWorlds);

        Props WorldFor(RunReplication request) =>
            WorldActor.Props(setup, request.Replication, request.AgentFactory ?? agentFactory);
    }

    /// <summary>A runner of any worlds that tell their parent when they have <see cref="Finished"/>.</summary>
    public static Props Props(
        Func<RunReplication, Props> worldFor, int threads, IActorRef coordinator, int maxWorlds = int.MaxValue) =>
        Actors.Props(() => new RunnerActor(worldFor, threads, coordinator, maxWorlds));

    /// <summary>Makes, for a coordinator, a runner that stays within this machine's memory.</summary>
    /// <exception cref="SimulationException">Not even one world fits.</exception>
    public static Func<IActorRef, Props> For(Plan plan, Schedule schedule, int threads, AgentFactory agentFactory)
    {
        int maxWorlds = WorldMemory.WorldsThatFit(plan, schedule);
        return coordinator => Props(new WorldSetup(plan, schedule), threads, coordinator, agentFactory, maxWorlds);
    }

    /// <summary>What the user is told of a crash.</summary>
    public static string ReasonOf(Exception error) => error.GetBaseException() switch
    {
        OutOfMemoryException => $"The memory ran out. Lower --rate or --threads, or {Limits.MoreMemory}.",
        var cause => cause.Message,
    };

    protected override void PreStart() =>
        coordinator.Tell(new RunnerReady(Math.Min(WorldsPerThread * threads, maxWorlds)));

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
        IActorRef world = Context.ActorOf(worldFor(request).WithDispatcher(dispatcher));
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
        coordinator.Tell(new ReplicationLost(replication, ReasonOf(cause), Crashed: cause is not SimulationException));
    }

    private readonly record struct RunningWorld(int Replication, int Thread);
}
