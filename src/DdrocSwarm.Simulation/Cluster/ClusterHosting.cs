using Akka;
using Akka.Actor;
using Akka.Cluster.Hosting;
using Akka.Hosting;
using Akka.Remote.Hosting;
using Microsoft.Extensions.Hosting;

namespace DdrocSwarm.Simulation;

/// <summary>Makes an actor system a node of the cluster. Nothing else in the product listens on a port.</summary>
internal static class ClusterHosting
{
    /// <summary>
    /// Every serializer that Akka and its cluster packages register, but for membership gossip and the envelope of an
    /// actor selection.
    /// </summary>
    private static readonly string[] RefusedSerializers =
    [
        "json", "bytes", "primitive", "proto", "daemon-create", "akka-misc", "akka-system-msg", "reliable-delivery",
        "akka-pubsub", "akka-singleton", "akka-cluster-client", "akka-sharding", "akka-data-replication",
        "akka-replicated-data", "akka-stream-ref", "akka-persistence-message", "akka-persistence-snapshot",
    ];

    public static AkkaConfigurationBuilder WithNode(this AkkaConfigurationBuilder akka, NodeSettings node)
    {
        string role = node.Coordinator is null ? NodeSettings.CoordinatorRole : NodeSettings.WorkerRole;
        RemoteOptions remoting = new() { HostName = NetworkAddresses.HostOf(node.Listen), Port = node.Listen.Port };
        if (node.Tls is not null)
            EnableTls(akka, remoting, node.Tls);
        return akka
            .WithRemoting(remoting)
            .WithClustering(new ClusterOptions { Roles = [role], LogInfo = false })
            .WithActors((system, _, services) => HoldShutdown(system, services.GetService<IHostApplicationLifetime>()))
            .AddHocon(SerializerConfig(), HoconAddMode.Prepend)
            .AddHocon(MembershipConfig(node), HoconAddMode.Prepend);
    }

    private static void EnableTls(AkkaConfigurationBuilder akka, RemoteOptions remoting, MutualTls tls)
    {
        PeerCertificateValidator validator = new(tls);
        akka.WithActors((system, _) => validator.LogTo(system));
        remoting.EnableSsl = true;
        remoting.Ssl = new SslOptions
        {
            X509Certificate = tls.Certificate,
            RequireMutualAuthentication = true,
            SuppressValidation = false,
            CustomValidator = (certificate, chain, _, _, _) => validator.Accepts(certificate, chain),
        };
    }

    private static string SerializerConfig()
    {
        string? refusing = typeof(RefusingSerializer).AssemblyQualifiedName;
        string refused = string.Join(", ", RefusedSerializers.Select(name => $"{name} = \"{refusing}\""));
        return $$"""
            akka.actor.serializers { {{refused}}, ddroc = "{{typeof(ChunkSerializer).AssemblyQualifiedName}}" }
            akka.actor.serialization-bindings { "{{typeof(SequencedChunk).AssemblyQualifiedName}}" = ddroc }
            """;
    }

    private static string MembershipConfig(NodeSettings node)
    {
        // The detector marks a machine a little after this pause, and the grace period makes up the rest.
        double pauseMilliseconds = node.GiveUpAfter.TotalMilliseconds / 3;
        double heartbeatMilliseconds = Math.Clamp(pauseMilliseconds / 4, 50, 1000);
        return Text.Of($$"""
            akka.remote {
              retry-gate-closed-for = 500ms
              flush-wait-on-shutdown = 500ms
              log-remote-lifecycle-events = off
            }
            akka.cluster {
              # Only the coordinator gives machines up, so no majority of workers can ever down it.
              downing-provider-class = ""
              run-coordinated-shutdown-when-down = off
              failure-detector.heartbeat-interval = {{heartbeatMilliseconds:F0}}ms
              failure-detector.acceptable-heartbeat-pause = {{pauseMilliseconds:F0}}ms

              # Akka's defaults suit a service that runs for months. A run should not wait seconds for its workers.
              seed-node-timeout = 1s
              retry-unsuccessful-join-after = 2s
              allow-weakly-up-members = 1s
              gossip-interval = 250ms
              leader-actions-interval = 250ms
              unreachable-nodes-reaper-interval = 250ms
              periodic-tasks-initial-delay = 100ms
            }
            akka.coordinated-shutdown.phases {
              # Machines part with a Disconnect message, so the cluster's own slow leave-taking is skipped.
              cluster-leave.timeout = 1ms
              cluster-exiting.timeout = 1ms
              cluster-exiting-done.timeout = 1ms
              cluster-shutdown.timeout = 1ms

              # How long HoldShutdown can hold.
              before-service-unbind.timeout = 20d
            }
            """);
    }

    // Akka shuts the whole system down when an outgoing TLS handshake fails, as one with a dying worker can.
    // That must not end the coordinator, so no shutdown gets past its first phase until the host itself stops.
    private static void HoldShutdown(ActorSystem system, IHostApplicationLifetime host)
    {
        TaskCompletionSource<Done> hostStopping = new(TaskCreationOptions.RunContinuationsAsynchronously);
        host.ApplicationStopping.Register(() => hostStopping.SetResult(Done.Instance));
        CoordinatedShutdown shutdown = CoordinatedShutdown.Get(system);
        shutdown.AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "wait-for-the-host", () => hostStopping.Task);
    }
}
