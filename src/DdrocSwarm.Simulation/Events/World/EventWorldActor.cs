using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One replication of one patrol, and the parent of its robots and its planner. It gives the turn to whichever is next
/// in virtual time and waits for the answer, so only one message is ever under way and no thread can change the order.
/// </summary>
internal sealed class EventWorldActor(Trial trial) : UntypedActor
{
    private readonly EventWorld _world = new(trial);
    private readonly List<IActorRef> _stations = [];

    public static Props Props(Trial trial) => Actors.Props(() => new EventWorldActor(trial));

    protected override void PreStart()
    {
        for (int robot = 0; robot < trial.Setup.Robots; robot++)
            Spawn(RobotActor.Props(trial, robot));
        if (trial.HasPlanner)
            Spawn(RosterPlannerActor.Props(trial));
        GiveNextTurn();
    }

    protected override SupervisorStrategy SupervisorStrategy() => Actors.QuietSupervision(_ => Directive.Escalate);

    protected override void OnReceive(object message)
    {
        if (message is not Decision decision)
        {
            Unhandled(message);
            return;
        }
        _world.Apply(decision);
        GiveNextTurn();
    }

    private void Spawn(Props props) => _stations.Add(Context.ActorOf(props.WithDispatcher(Context.Props.Dispatcher)));

    private void GiveNextTurn()
    {
        if (_world.NextTurn() is { } turn)
        {
            _stations[_world.Current].Tell(turn, Self);
            return;
        }
        Context.Parent.Tell(new Finished(_world.ToTally()));
        Context.Stop(Self);
    }
}
