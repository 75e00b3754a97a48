using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Numbered dispatchers of one thread each, apart from the shared pool, where busy handlers would starve heartbeats and
/// the host's own actors. Unlike Akka's pinned dispatcher, each serves many actors. They are registered on demand, so
/// any actor system will do.
/// </summary>
internal static class SingleThreadDispatchers
{
    public static string IdOf(ActorSystem system, int thread)
    {
        string id = Text.Of($"ddroc-lane-{thread}");
        Dispatchers dispatchers = system.Dispatchers;
        if (dispatchers.HasDispatcher(id))
            return id;

        Config own = ConfigurationFactory.ParseString(
            $"id = {id}, executor = fork-join-executor, throughput = 64, dedicated-thread-pool.thread-count = 1");
        Config config = own.WithFallback(dispatchers.DefaultDispatcherConfig);
        dispatchers.RegisterConfigurator(id, new DispatcherConfigurator(config, dispatchers.Prerequisites));
        return id;
    }
}
