using Akka.Actor;

namespace DdrocSwarm.Simulation;

internal static class Actors
{
    /// <summary>Props from a plain delegate. Akka's own overload compiles an expression each time, which costs more than a short replication.</summary>
    public static Props Props<TActor>(Func<TActor> create) where TActor : ActorBase =>
        Akka.Actor.Props.CreateBy(new Producer<TActor>(create)).WithDeploy(Deploy.Local);

    private sealed class Producer<TActor>(Func<TActor> create) : IIndirectActorProducer where TActor : ActorBase
    {
        public Type ActorType => typeof(TActor);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
