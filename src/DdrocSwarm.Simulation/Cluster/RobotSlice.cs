using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>Every <paramref name="Stride"/>-th robot of a replication, from <paramref name="First"/> on.</summary>
internal sealed record RobotSlice(int Replication, int First, int Stride)
{
    public IEnumerable<Props> Agents(WorldSetup setup, IActorRef monitor)
    {
        for (int robot = First; robot < setup.Robots; robot += Math.Max(Stride, 1))
            yield return PatrolAgentActor.Props(setup, Replication, robot, monitor);
    }
}
