using System.Net;
using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Cluster nodes on 127.0.0.1 within this process.</summary>
internal sealed class TestCluster : IAsyncDisposable
{
    private const string Quiet = "akka { loglevel = OFF, stdout-loglevel = OFF }";

    private readonly List<IHost> _hosts = [];
    private IPEndPoint _coordinator;

    public async Task<(ClusterNode Node, ActorSystem System)> StartCoordinator(string version = "1")
    {
        (ClusterNode node, ActorSystem system) = await Start(version);
        _coordinator = IPEndPoint.Parse(node.Self.ToString());
        return (node, system);
    }

    /// <summary>A node that joins the coordinator.</summary>
    public async Task<ClusterNode> StartWorker(string version = "1") => (await Start(version)).Node;

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_hosts.Select(host => host.StopAsync()));
        _hosts.ForEach(host => host.Dispose());
    }

    private async Task<(ClusterNode Node, ActorSystem System)> Start(string version)
    {
        NodeSettings settings = new(new IPEndPoint(IPAddress.Loopback, 0), _coordinator, Tls: null)
        {
            Version = version,
            GiveUpAfter = TimeSpan.FromSeconds(60),
        };
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddAkka(
            NodeSettings.SystemName, akka => akka.WithNode(settings).AddHocon(Quiet, HoconAddMode.Prepend));
        IHost host = builder.Build();
        _hosts.Add(host);
        await host.StartAsync();
        ActorSystem system = host.Services.GetRequiredService<ActorSystem>();
        return (new ClusterNode(system, settings), system);
    }
}
