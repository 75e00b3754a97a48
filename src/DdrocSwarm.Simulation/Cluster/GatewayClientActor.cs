using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>
/// A coordinator's source of runners in a cluster. It gives its job to the gateway, which outlives it, and ends the run
/// if the gateway stops.
/// </summary>
internal sealed class GatewayClientActor(IActorRef gateway, IActorRef coordinator, ClusterRun run) : UntypedActor
{
    public static Props Props(IActorRef gateway, IActorRef coordinator, ClusterRun run) =>
        Actors.Props(() => new GatewayClientActor(gateway, coordinator, run));

    protected override void PreStart()
    {
        Context.Watch(gateway);
        gateway.Tell(new BeginRun(run, coordinator));
    }

    protected override void OnReceive(object message)
    {
        if (message is Terminated)
            coordinator.Tell(new AbortRun(new SimulationException("The link to the workers broke down.")));
    }
}
