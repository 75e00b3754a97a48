using Akka.Actor;

namespace DdrocSwarm.Simulation;

internal static class Actors
{
    /// <summary>
    /// Props from a plain delegate. Akka's own overload compiles an expression each time, which costs more than a short
    /// replication.
    /// </summary>
    public static Props Props<TActor>(Func<TActor> create) where TActor : ActorBase =>
        Akka.Actor.Props.CreateBy(new DelegateProducer<TActor>(create)).WithDeploy(Deploy.Local);

    /// <summary>A one-for-one strategy that logs nothing, for a parent that reports failures itself.</summary>
    public static SupervisorStrategy QuietSupervision(Func<Exception, Directive> decide) =>
        new OneForOneStrategy(maxNrOfRetries: -1, withinTimeMilliseconds: -1, decide, loggingEnabled: false);

    private sealed class DelegateProducer<TActor>(Func<TActor> create) : IIndirectActorProducer where TActor : ActorBase
    {
        public Type ActorType => typeof(TActor);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
