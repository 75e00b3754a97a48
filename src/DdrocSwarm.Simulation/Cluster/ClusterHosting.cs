using Akka;
using Akka.Actor;
using Akka.Cluster.Hosting;
using Akka.Hosting;
using Akka.Remote.Hosting;
using Microsoft.Extensions.Hosting;

namespace DdrocSwarm.Simulation;

/// <summary>Makes an actor system a node of the cluster. Nothing else in the product opens a port.</summary>
internal static class ClusterHosting
{
    /// <summary>Every serializer that Akka and its cluster packages register, but for membership gossip and the envelope of an actor selection.</summary>
    private static readonly string[] Shut =
    [
        "json", "bytes", "primitive", "proto", "daemon-create", "akka-misc", "akka-system-msg", "reliable-delivery", "akka-pubsub", "akka-singleton",
        "akka-cluster-client", "akka-sharding", "akka-data-replication", "akka-replicated-data",
        "akka-stream-ref", "akka-persistence-message", "akka-persistence-snapshot",
    ];

    public static AkkaConfigurationBuilder WithNode(this AkkaConfigurationBuilder akka, NodeSettings node)
    {
        double pause = node.GiveUpAfter.TotalMilliseconds / 3, heartbeat = Math.Clamp(pause / 4, 50, 1000);
        string refusing = string.Join(", ", Shut.Select(name => $"{name} = \"{typeof(RefusingSerializer).AssemblyQualifiedName}\""));
        return akka
            .WithRemoting(new RemoteOptions
            {
                HostName = NodeSettings.HostOf(node.Listen),
                Port = node.Listen.Port,
                EnableSsl = node.Tls is not null,
                Ssl = node.Tls is not { } tls ? new SslOptions() : new SslOptions
                {
                    X509Certificate = tls.Certificate,
                    RequireMutualAuthentication = true,
                    SuppressValidation = false,
                    CustomValidator = (certificate, _, _, _, _) => tls.Trusts(certificate),
                },
            })
            .WithClustering(new ClusterOptions { Roles = [node.Coordinator is null ? NodeSettings.CoordinatorRole : "worker"], LogInfo = false })
            .WithActors((system, _, services) => HoldShutdown(system, services.GetService<IHostApplicationLifetime>().ApplicationStopping))
            .AddHocon(Text.Of($$"""
                akka.actor.serializers { {{refusing}}, ddroc = "{{typeof(ChunkSerializer).AssemblyQualifiedName}}" }
                akka.actor.serialization-bindings { "{{typeof(SequencedChunk).AssemblyQualifiedName}}" = ddroc }
                akka.remote { retry-gate-closed-for = 500ms, flush-wait-on-shutdown = 500ms, log-remote-lifecycle-events = off }
                akka.cluster {
                  # Only the coordinator gives machines up, so no majority of workers can ever down it.
                  downing-provider-class = ""
                  run-coordinated-shutdown-when-down = off
                  failure-detector { heartbeat-interval = {{heartbeat:F0}}ms, acceptable-heartbeat-pause = {{pause:F0}}ms }
                  seed-node-timeout = 1s, retry-unsuccessful-join-after = 2s, allow-weakly-up-members = 1s
                  gossip-interval = 250ms, leader-actions-interval = 250ms, unreachable-nodes-reaper-interval = 250ms, periodic-tasks-initial-delay = 100ms
                }
                # Machines part by a letter of farewell, so the cluster's own slow leave-taking is skipped.
                akka.coordinated-shutdown.phases { cluster-leave.timeout = 1ms, cluster-exiting.timeout = 1ms, cluster-exiting-done.timeout = 1ms, cluster-shutdown.timeout = 1ms }
                akka.coordinated-shutdown.phases.before-service-unbind.timeout = 20d
                """), HoconAddMode.Prepend);
    }

    // Akka shuts the whole system down when an outgoing TLS handshake fails, as one with a dying worker can.
    // That must not end the coordinator, so no shutdown gets past its first phase until the host itself stops.
    private static void HoldShutdown(ActorSystem system, CancellationToken stopping)
    {
        TaskCompletionSource<Done> stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
        stopping.Register(() => stopped.SetResult(Done.Instance));
        CoordinatedShutdown.Get(system).AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "wait-for-the-host", () => stopped.Task);
    }
}
