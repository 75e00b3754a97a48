using Akka.Actor;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Wraps a patrol agent, and runs an action that may throw when the third window opens.</summary>
internal sealed class FaultyAgentActor(Props agent, Action onThirdWindow) : UntypedActor
{
    private readonly IActorRef _agent = Context.ActorOf(agent);

    /// <summary>Agents that call an action with their replication.</summary>
    public static AgentFactory Calling(Action<int> action) => (setup, replication, monitor) =>
        WorldActor.LocalAgents(setup, replication, monitor)
            .Select(agent => Actors.Props(() => new FaultyAgentActor(agent, () => action(replication))));

    /// <summary>Agents that crash in one replication, a number of times in all.</summary>
    public static AgentFactory Crashing(int replication, int times) => Calling(current =>
    {
        if (current == replication && Interlocked.Decrement(ref times) >= 0)
            throw new InvalidOperationException("a wheel fell off");
    });

    protected override void OnReceive(object message)
    {
        if (message is Window { Index: 2 })
            onThirdWindow();
        _agent.Forward(message);
    }
}
