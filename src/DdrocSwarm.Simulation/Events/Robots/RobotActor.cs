using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>One robot of an event-driven world. It answers each turn with its next step.</summary>
internal sealed class RobotActor(Trial trial, int robot) : UntypedActor
{
    private readonly RobotController _controller = new(trial, robot);

    public static Props Props(Trial trial, int robot) => Actors.Props(() => new RobotActor(trial, robot));

    protected override void OnReceive(object message)
    {
        if (message is Turn turn)
            Sender.Tell(_controller.Decide(turn), Self);
        else
            Unhandled(message);
    }
}
