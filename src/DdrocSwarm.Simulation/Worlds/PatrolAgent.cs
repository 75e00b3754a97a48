using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>One robot. It samples its own moves a window at a time, and tells the monitor where they end.</summary>
internal sealed class PatrolAgent(Stage stage, int replication, int robot, IActorRef monitor) : UntypedActor
{
    private readonly Walker _walker = new(stage, replication, robot);

    public static Props Props(Stage stage, int replication, int robot, IActorRef monitor) =>
        Actors.Props(() => new PatrolAgent(stage, replication, robot, monitor));

    protected override void OnReceive(object message)
    {
        if (message is Window window)
            monitor.Tell(_walker.Walk(window));
        else
            Unhandled(message);
    }
}
