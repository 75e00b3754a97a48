using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Stands in a world for those of its robots whose agents live on another worker, under an
/// <see cref="AgentHostActor"/>. If they are lost it fails, and the world with it.
/// </summary>
internal sealed class RemoteAgentProxyActor(Peer host, RobotSlice robots, IActorRef monitor, IActorRef router)
    : UntypedActor
{
    private static long _lastId;

    private readonly long _id = Interlocked.Increment(ref _lastId);

    /// <summary>Spreads a world's robots over hosts in turn, starting one further on for each replication.</summary>
    public static AgentFactory RoundRobin(Peer[] hosts, Peer self, IActorRef router)
    {
        return AgentsAndProxies;

        IEnumerable<Props> AgentsAndProxies(WorldSetup setup, int replication, IActorRef monitor)
        {
            List<Props> children = [];
            for (int first = 0; first < Math.Min(hosts.Length, setup.Robots); first++)
            {
                Peer host = hosts[(first + replication) % hosts.Length];
                RobotSlice robots = new(replication, first, Stride: hosts.Length);
                if (host == self)
                    children.AddRange(robots.Agents(setup, monitor));
                else
                    children.Add(Actors.Props(() => new RemoteAgentProxyActor(host, robots, monitor, router)));
            }
            return children;
        }
    }

    protected override void PreStart() => router.Tell(new RegisterProxy(_id, host));

    protected override void PostStop() => router.Tell(new SendToPeer(host, new StopRemoteAgents(_id)));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Window window:
                router.Tell(new SendToPeer(host, ToRemote(window)));
                break;
            case RemoteTrack track:
                monitor.Tell(ToLocal(track));
                break;
            case WorkerRemoved:
                throw new SimulationException($"The worker {host} was lost with some of the robots.");
            case RemoteAgentFailed failure:
                // The host counts this crash against itself, so the world's own worker is not blamed.
                throw new SimulationException($"A robot crashed on the worker {host}: {failure.Reason}");
        }
    }

    private static Track ToLocal(RemoteTrack track)
    {
        double[]? times = track.Times is null ? null : Batch.Pooled(track.Times);
        return new Track(track.Robot, track.Window, track.Sites.Length, Batch.Pooled(track.Sites), times);
    }

    private RemoteWindow ToRemote(Window window) =>
        new(_id, robots.Replication, robots.First, robots.Stride, window.Index, window.Start, window.End);
}
