using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>The parent of the patrol agents that a world on another worker keeps here. They take it for their monitor.</summary>
internal sealed class AgentHostActor(WorldSetup setup, Cue first, Peer home, IActorRef post) : UntypedActor
{
    private IActorRef[] _agents = [];

    public static Props Props(WorldSetup setup, Cue first, Peer home, IActorRef post) => Actors.Props(() => new AgentHostActor(setup, first, home, post));

    public static IEnumerable<Props> Agents(WorldSetup setup, int replication, int firstRobot, int stride, IActorRef monitor)
    {
        for (int robot = firstRobot; robot < setup.Robots; robot += Math.Max(stride, 1))
            yield return PatrolAgentActor.Props(setup, replication, robot, monitor);
    }

    protected override void PreStart() =>
        _agents = [.. Agents(setup, first.Replication, first.FirstRobot, first.Stride, Self)
            .Select(agent => Context.ActorOf(agent.WithDispatcher(Context.Props.Dispatcher)))];

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(-1, -1, error =>
    {
        post.Tell(new Send(home, new Mishap(first.Envoy, error.GetBaseException().Message)));
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        if (message is Track track)
        {
            post.Tell(new Send(home, new Trail(first.Envoy, track.Robot, track.Window, track.Sites[..track.Count], track.Times?[..track.Count])));
            track.Release();
        }
        else
            Array.ForEach(_agents, agent => agent.Tell(message));
    }
}
