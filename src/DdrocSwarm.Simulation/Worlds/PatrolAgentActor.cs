using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>One robot. It samples its own moves a window at a time, and tells the monitor where they end.</summary>
internal sealed class PatrolAgentActor(WorldSetup setup, int replication, int robot, IActorRef monitor) : UntypedActor
{
    private readonly RobotTrajectory _trajectory = new(setup, replication, robot);

    public static Props Props(WorldSetup setup, int replication, int robot, IActorRef monitor) =>
        Actors.Props(() => new PatrolAgentActor(setup, replication, robot, monitor));

    protected override void OnReceive(object message)
    {
        if (message is Window window)
            monitor.Tell(_trajectory.Advance(window));
        else
            Unhandled(message);
    }
}
