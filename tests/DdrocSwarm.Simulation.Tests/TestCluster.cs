using System.Net;
using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Cluster nodes on 127.0.0.1 within this process.</summary>
internal sealed class TestCluster : IAsyncDisposable
{
    private readonly List<IHost> _hosts = [];

    public async Task<(ClusterNode Node, ActorSystem System)> Start(ClusterNode coordinator = null, string version = "1")
    {
        NodeSettings settings = new(new IPEndPoint(IPAddress.Loopback, 0), coordinator is null ? null : IPEndPoint.Parse(coordinator.Self.ToString()), null)
        {
            Version = version,
            GiveUpAfter = TimeSpan.FromSeconds(60),
        };
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddAkka(NodeSettings.SystemName,
            akka => akka.WithNode(settings).AddHocon("akka { loglevel = OFF, stdout-loglevel = OFF }", HoconAddMode.Prepend));
        IHost host = builder.Build();
        _hosts.Add(host);
        await host.StartAsync();
        ActorSystem system = host.Services.GetRequiredService<ActorSystem>();
        return (new ClusterNode(system, settings), system);
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_hosts.Select(host => host.StopAsync()));
        _hosts.ForEach(host => host.Dispose());
    }
}
