using Akka.Actor;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace DdrocSwarm.Simulation;

/// <summary>Adds the simulation to a Generic Host.</summary>
public static class SimulatorServices
{
    private const string PrivateSystemKey = nameof(DdrocSwarm);
    private const string PrivateSystemConfig = "akka { log-dead-letters = off, loglevel = WARNING }";

    /// <summary>
    /// Registers a <see cref="Simulator"/>. It runs on the host's own <see cref="ActorSystem"/>, whether that is added
    /// before or after, and on a private one that ends with the host if there is none.
    /// </summary>
    public static IServiceCollection AddDdrocSwarm(this IServiceCollection services)
    {
        services.TryAddKeyedSingleton(PrivateSystemKey, (_, _) => ActorSystem.Create("ddroc", PrivateSystemConfig));
        services.TryAddSingleton(provider => new Simulator(SystemOf(provider)));
        return services;
    }

    private static ActorSystem SystemOf(IServiceProvider provider) =>
        provider.GetService<ActorSystem>() ?? provider.GetRequiredKeyedService<ActorSystem>(PrivateSystemKey);
}
