using System.Net;
using System.Reflection;
using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>How one machine takes part in a cluster.</summary>
/// <param name="Listen">Its own address.</param>
/// <param name="Coordinator">The address that a worker joins; null for the coordinator itself.</param>
/// <param name="Tls">Its certificates. Without them both addresses must be loopback.</param>
internal sealed record NodeSettings(IPEndPoint Listen, IPEndPoint? Coordinator, MutualTls? Tls)
{
    public const string SystemName = "ddroc";
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";

    /// <summary>Raised when messages are added. A build from outside git has no commit to tell it by.</summary>
    private const int MessagesRevision = 2;

    /// <summary>How long a coordinator waits for workers, and a worker for its coordinator.</summary>
    public TimeSpan WorkerTimeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>About how long a machine may be silent before it is given up.</summary>
    public TimeSpan GiveUpAfter { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>Only the very same build is sure to give the same bytes.</summary>
    public string Version { get; init; } = Text.Of($"{Build} (protocol {MessagesRevision})");

    /// <summary>
    /// The part of <see cref="GiveUpAfter"/> in which a machine that the failure detector has marked may still recover.
    /// </summary>
    public TimeSpan Grace => GiveUpAfter / 2;

    /// <summary>The coordinator as Akka addresses it; null on the coordinator itself.</summary>
    public Address? SeedNode => Coordinator is null
        ? null
        : new Address(Protocol, SystemName, NetworkAddresses.HostOf(Coordinator), Coordinator.Port);

    private static string Build =>
        typeof(NodeSettings).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    private string Protocol => Tls is null ? "akka.tcp" : "akka.ssl.tcp";

    public static NodeSettings ForCoordinator(string listen, MutualTls? tls)
    {
        IPEndPoint own = ParseAllowed(listen, tls);
        NetworkAddresses.RequireFree(own);
        return new NodeSettings(own, Coordinator: null, tls);
    }

    public static NodeSettings ForWorker(string join, string? listen, MutualTls? tls)
    {
        IPEndPoint coordinator = ParseAllowed(join, tls);
        if (coordinator.Port == 0)
        {
            throw new InputException(
                "Port 0 cannot be joined.", "Use the port that the coordinator says it listens on.", join);
        }
        IPEndPoint own = listen is null
            ? new IPEndPoint(NetworkAddresses.LocalAddressFacing(coordinator), port: 0)
            : ParseAllowed(listen, tls);
        NetworkAddresses.RequireFree(own);
        return new NodeSettings(own, coordinator, tls);
    }

    private static IPEndPoint ParseAllowed(string text, MutualTls? tls)
    {
        IPEndPoint endPoint = NetworkAddresses.Parse(text);
        if (tls is not null || IPAddress.IsLoopback(endPoint.Address))
            return endPoint;
        throw new InputException(
            "An address other than loopback needs mutual TLS, "
            + "or anyone on the network could read the plan and forge results.",
            "Give --tls-certificate, --tls-key and --tls-authority, or use 127.0.0.1.",
            text);
    }
}
