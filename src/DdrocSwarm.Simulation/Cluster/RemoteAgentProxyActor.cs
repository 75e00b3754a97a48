using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>Stands in a world for those of its robots whose agents live on another worker. If they are lost it fails, and the world with it.</summary>
internal sealed class RemoteAgentProxyActor(Peer host, int replication, int firstRobot, int stride, IActorRef monitor, IActorRef exchange) : UntypedActor
{
    private static long _lastNumber;

    private readonly long _number = Interlocked.Increment(ref _lastNumber);

    /// <summary>Deals a world's robots out among hosts, starting one further on for each replication.</summary>
    public static AgentFactory Dealing(Peer[] hosts, Peer self, IActorRef exchange) => (setup, replication, monitor) =>
        Enumerable.Range(0, Math.Min(hosts.Length, setup.Robots)).SelectMany(first => hosts[(first + replication) % hosts.Length] is var host && host == self
            ? AgentHostActor.Agents(setup, replication, first, hosts.Length, monitor)
            : [Actors.Props(() => new RemoteAgentProxyActor(host, replication, first, hosts.Length, monitor, exchange))]);

    protected override void PreStart() => exchange.Tell(new Enrol(_number, host));

    protected override void PostStop() => exchange.Tell(new Send(host, new Dismissal(_number)));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Window window:
                exchange.Tell(new Send(host, new Cue(_number, replication, firstRobot, stride, window.Index, window.Start, window.End)));
                break;
            case Trail trail:
                monitor.Tell(new Track(trail.Robot, trail.Window, trail.Sites.Length,
                    Batch.Pooled(trail.Sites), trail.Times is null ? null : Batch.Pooled(trail.Times)));
                break;
            case Gone:
                throw new SimulationException($"The worker {host} was lost with some of the robots.");
            case Mishap mishap:
                throw new InvalidOperationException(mishap.Reason);
        }
    }
}
