using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Dispatchers of one thread each, apart from the shared pool, where busy handlers would starve heartbeats and the host's own actors.
/// They are registered on demand, so any actor system will do.
/// </summary>
internal static class SingleThreadDispatchers
{
    public static string IdOf(ActorSystem system, int lane)
    {
        string id = Text.Of($"ddroc-lane-{lane}");
        if (!system.Dispatchers.HasDispatcher(id))
        {
            Config config = ConfigurationFactory.ParseString(
                $"id = {id}, executor = fork-join-executor, throughput = 64, dedicated-thread-pool.thread-count = 1")
                .WithFallback(system.Dispatchers.DefaultDispatcherConfig);
            system.Dispatchers.RegisterConfigurator(id, new DispatcherConfigurator(config, system.Dispatchers.Prerequisites));
        }
        return id;
    }
}
