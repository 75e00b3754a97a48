using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>The actors that will answer the windows of a world with one track for each robot.</summary>
internal delegate IEnumerable<Props> AgentFactory(WorldSetup setup, int replication, IActorRef monitor);

/// <summary>
/// One replication: the virtual clock, and the parent of its agents, generators and monitor. It keeps two windows open, so one
/// can be sampled while the last is matched. A child that crashes has lost its random stream, so the whole world fails with it.
/// </summary>
internal sealed class WorldActor(WorldSetup setup, int replication, AgentFactory agentFactory) : UntypedActor
{
    private const int Lead = 2;

    private IActorRef[] _players = [], _generators = [];
    private Window _last = new(-1, 0, 0);

    public static IEnumerable<Props> LocalAgents(WorldSetup setup, int replication, IActorRef monitor) =>
        Enumerable.Range(0, setup.Robots).Select(robot => PatrolAgentActor.Props(setup, replication, robot, monitor));

    public static Props Props(WorldSetup setup, int replication, AgentFactory agentFactory) => Actors.Props(() => new WorldActor(setup, replication, agentFactory));

    protected override void PreStart()
    {
        IActorRef monitor = Spawn(DelayMonitorActor.Props(setup, replication, Self));
        _generators = [.. setup.Schedule.Sources.Select((_, index) => Spawn(EventGeneratorActor.Props(setup, replication, index, monitor)))];
        _players = [monitor, .. _generators, .. agentFactory(setup, replication, monitor).Select(Spawn)];
        for (int window = 0; window < Lead; window++)
            OpenWindow();
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(-1, -1, _ => Directive.Escalate, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Matched matched:
                // Findings travel through the world, so they reach a generator at the same window however the threads run.
                foreach ((Findings? findings, IActorRef generator) in matched.Findings.Zip(_generators))
                {
                    if (findings is not null)
                        generator.Tell(findings);
                }
                OpenWindow();
                break;
            case Finished:
                Context.Parent.Tell(message);
                Context.Stop(Self);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    // The children share the world's thread, which keeps their batches in one core's cache.
    private IActorRef Spawn(Props props) => Context.ActorOf(props.WithDispatcher(Context.Props.Dispatcher));

    private void OpenWindow()
    {
        Schedule schedule = setup.Schedule;
        double start = _last.End, stop = start < schedule.MainEnd ? schedule.MainEnd : start < schedule.Horizon ? schedule.Horizon : double.PositiveInfinity;
        _last = new Window(_last.Index + 1, start, Math.Min(start + schedule.Window, stop));
        foreach (IActorRef player in _players)
            player.Tell(_last);
    }
}
