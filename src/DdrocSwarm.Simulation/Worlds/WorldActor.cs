using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>Makes the actors that will answer the windows of a world with one track for each robot.</summary>
internal delegate IEnumerable<Props> AgentFactory(WorldSetup setup, int replication, IActorRef monitor);

/// <summary>
/// One replication: the virtual clock, and the parent of its agents, generators, monitor and any intruder. A child
/// that crashes has lost its random stream, so the whole world fails with it.
/// </summary>
internal sealed class WorldActor(WorldSetup setup, int replication, AgentFactory agentFactory) : UntypedActor
{
    /// <summary>With two windows open, one can be sampled while the last is matched.</summary>
    private const int OpenWindows = 2;

    private readonly List<IActorRef> _children = [];
    private readonly List<IActorRef> _generators = [];
    private Window _lastOpened = new(-1, 0, 0);
    private Tally? _tally;
    private StrikeTally[]? _strikes;

    public static IEnumerable<Props> LocalAgents(WorldSetup setup, int replication, IActorRef monitor) =>
        Enumerable.Range(0, setup.Robots).Select(robot => PatrolAgentActor.Props(setup, replication, robot, monitor));

    public static Props Props(WorldSetup setup, int replication, AgentFactory agentFactory) =>
        Actors.Props(() => new WorldActor(setup, replication, agentFactory));

    protected override void PreStart()
    {
        IActorRef monitor = Spawn(DelayMonitorActor.Props(setup, replication, Self));
        for (int index = 0; index < setup.Schedule.Sources.Length; index++)
            _generators.Add(Spawn(EventGeneratorActor.Props(setup, replication, index, monitor)));
        IActorRef observer =
            setup.HasIntruder ? Spawn(IntruderActor.Props(setup, replication, monitor, Self)) : monitor;
        foreach (Props agent in agentFactory(setup, replication, observer))
            Spawn(agent);
        for (int window = 0; window < OpenWindows; window++)
            OpenWindow();
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(-1, -1, _ => Directive.Escalate, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Matched matched:
                InformGenerators(matched);
                OpenWindow();
                break;
            case StrikesMade made:
                _strikes = made.Tallies;
                FinishIfComplete();
                break;
            case Finished finished:
                _tally = finished.Tally;
                FinishIfComplete();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void FinishIfComplete()
    {
        if (_tally is null || (setup.HasIntruder && _strikes is null))
            return;
        Context.Parent.Tell(new Finished(_tally with { Strikes = _strikes }));
        Context.Stop(Self);
    }

    // The children share the world's thread, which keeps their batches in one core's cache.
    private IActorRef Spawn(Props props)
    {
        IActorRef child = Context.ActorOf(props.WithDispatcher(Context.Props.Dispatcher));
        _children.Add(child);
        return child;
    }

    // Delays travel through the world, so they reach a generator at the same window however the threads run.
    private void InformGenerators(Matched matched)
    {
        foreach ((ObservedDelays? observed, IActorRef generator) in matched.Observed.Zip(_generators))
        {
            if (observed is not null)
                generator.Tell(observed);
        }
    }

    private void OpenWindow()
    {
        Schedule schedule = setup.Schedule;
        double start = _lastOpened.End;
        double boundary = start < schedule.MainEnd ? schedule.MainEnd
            : start < schedule.Horizon ? schedule.Horizon
            : double.PositiveInfinity;
        _lastOpened = new Window(_lastOpened.Index + 1, start, Math.Min(start + schedule.Window, boundary));
        foreach (IActorRef child in _children)
            child.Tell(_lastOpened);
    }
}
