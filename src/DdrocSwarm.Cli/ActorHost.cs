using Akka.Actor;
using Akka.Hosting;
using Akka.Logger.Serilog;
using DdrocSwarm.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace DdrocSwarm.Cli;

/// <summary>The Generic Host with its actor system, logging through Serilog. It opens a port only if it is given a node's settings.</summary>
internal sealed class ActorHost : IDisposable
{
    private readonly IHost _host;

    public ActorHost(ToolLog log, NodeSettings? node)
    {
        // The empty builder reads no appsettings.json or environment, so the folder it is run from changes nothing.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        Log.Logger = log.Logger;
        builder.Services.AddSerilog(log.Logger).AddSingleton<IHostLifetime, ToolLifetime>().AddDdrocSwarm().AddAkka(NodeSettings.SystemName, akka =>
        {
            akka.ConfigureLoggers(loggers => loggers.ClearLoggers().AddLogger<SerilogLogger>())
                .AddHocon(
                    "akka { stdout-loglevel = OFF, log-dead-letters = off, coordinated-shutdown.run-by-clr-shutdown-hook = off, logger-startup-timeout = 60s }",
                    HoconAddMode.Prepend);
            if (node is not null)
                akka.WithNode(node);
        });
        _host = builder.Build();
        _host.Start();
        System = _host.Services.GetRequiredService<ActorSystem>();
        Node = node is null ? null : new ClusterNode(System, node);
    }

    public ActorSystem System { get; }

    public ClusterNode? Node { get; }

    public Simulator Simulator => _host.Services.GetRequiredService<Simulator>();

    public void Dispose()
    {
        _host.StopAsync(TimeSpan.FromSeconds(5)).GetAwaiter().GetResult();
        _host.Dispose();
    }

    /// <summary>Leaves signals to the tool, which must save its work before the actors stop.</summary>
    private sealed class ToolLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
