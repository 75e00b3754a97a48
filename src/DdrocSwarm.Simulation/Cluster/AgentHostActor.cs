using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>Names a <see cref="RemoteAgentProxyActor"/> throughout the cluster.</summary>
internal sealed record ProxyAddress(Peer Worker, long Id);

/// <summary>
/// The parent of the patrol agents that a world on another worker keeps here. They take it for their monitor.
/// </summary>
internal sealed class AgentHostActor(WorldSetup setup, RobotSlice robots, ProxyAddress proxy, IActorRef delivery)
    : UntypedActor
{
    private readonly List<IActorRef> _agents = [];

    public static Props Props(WorldSetup setup, RobotSlice robots, ProxyAddress proxy, IActorRef delivery) =>
        Actors.Props(() => new AgentHostActor(setup, robots, proxy, delivery));

    protected override void PreStart()
    {
        foreach (Props agent in robots.Agents(setup, Self))
            _agents.Add(Context.ActorOf(agent.WithDispatcher(Context.Props.Dispatcher)));
    }

    protected override SupervisorStrategy SupervisorStrategy() => Actors.QuietSupervision(_ => Directive.Escalate);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Window window:
                foreach (IActorRef agent in _agents)
                    agent.Tell(window);
                break;
            case Track track:
                SendToProxy(track);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void SendToProxy(Track track)
    {
        int[] sites = track.Sites[..track.Count];
        double[]? times = track.Times?[..track.Count];
        delivery.Tell(new SendToPeer(proxy.Worker, new RemoteTrack(proxy.Id, track.Robot, track.Window, sites, times)));
        track.Release();
    }
}
