using Akka.Actor;
using Akka.Hosting;
using Akka.Logger.Serilog;
using DdrocSwarm.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace DdrocSwarm.Cli;

/// <summary>
/// The Generic Host with its actor system, logging through Serilog. It opens a port only if it is given a node's
/// settings.
/// </summary>
internal sealed class ActorHost : IDisposable
{
    private const string AkkaConfig = """
        akka {
          stdout-loglevel = OFF
          log-dead-letters = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          # A busy machine can take longer than Akka's default to start the logger.
          logger-startup-timeout = 60s
        }
        """;

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly IHost _host;
    private readonly ToolLog _log;
    private bool _hasAnnounced;

    public ActorHost(ToolLog log, NodeSettings? node)
    {
        _log = log;
        // The empty builder reads no appsettings.json or environment, so the folder it is run from changes nothing.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        Log.Logger = log.Logger;
        builder.Services
            .AddSerilog(log.Logger)
            .AddSingleton<IHostLifetime, ToolLifetime>()
            .AddDdrocSwarm()
            .AddAkka(NodeSettings.SystemName, akka => Configure(akka, node));
        _host = builder.Build();
        _host.Start();
        System = _host.Services.GetRequiredService<ActorSystem>();
        Node = node is null ? null : new ClusterNode(System, node);
    }

    public ActorSystem System { get; }

    public ClusterNode? Node { get; }

    public Simulator Simulator => _host.Services.GetRequiredService<Simulator>();

    /// <summary>Says once how workers can join, if this is a node of a cluster.</summary>
    public void AnnounceListening(Scenario scenario)
    {
        if (Node is not { } node || _hasAnnounced)
            return;
        _hasAnnounced = true;
        string tls = scenario.TlsAuthority is null ? "" : ", each with its own --tls options";
        _log.Info(Text.Of($"Listening on {node.Self} for {scenario.Workers ?? 1} or more workers{tls}: ")
            + Text.Of($"ddroc worker --join {node.Self}"));
    }

    public void Dispose()
    {
        Node?.DismissWorkersAsync(isDone: false).GetAwaiter().GetResult();
        _host.StopAsync(StopTimeout).GetAwaiter().GetResult();
        _host.Dispose();
    }

    private static void Configure(AkkaConfigurationBuilder akka, NodeSettings? node)
    {
        akka.ConfigureLoggers(loggers => loggers.ClearLoggers().AddLogger<SerilogLogger>());
        akka.AddHocon(AkkaConfig, HoconAddMode.Prepend);
        if (node is not null)
            akka.WithNode(node);
    }

    /// <summary>Leaves signals to the tool, which must save its work before the actors stop.</summary>
    private sealed class ToolLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
