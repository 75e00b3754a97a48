using System.Net;
using System.Net.Sockets;
using System.Reflection;
using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>How one machine takes part in a cluster.</summary>
/// <param name="Listen">Its own address.</param>
/// <param name="Coordinator">The address that a worker joins; null for the coordinator itself.</param>
/// <param name="Tls">Its certificates. Without them both addresses must be loopback.</param>
internal sealed record NodeSettings(IPEndPoint Listen, IPEndPoint? Coordinator, MutualTls? Tls)
{
    public const string SystemName = "ddroc", CoordinatorRole = "coordinator";

    /// <summary>How long a coordinator waits for workers, and a worker for its coordinator.</summary>
    public TimeSpan WorkerTimeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>About how long a machine may be silent before it is given up.</summary>
    public TimeSpan GiveUpAfter { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>Only the very same build is sure to give the same bytes.</summary>
    public string Version { get; init; } = typeof(NodeSettings).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The part of <see cref="GiveUpAfter"/> for which a machine that the failure detector has marked may still recover.</summary>
    public TimeSpan Grace => GiveUpAfter / 2;

    public Address? Seed => Coordinator is { } seed ? new Address(Tls is null ? "akka.tcp" : "akka.ssl.tcp", SystemName, HostOf(seed), seed.Port) : null;

    public static NodeSettings ForCoordinator(string listen, MutualTls? tls) => new(Free(Resolve(listen, tls)), null, tls);

    public static NodeSettings ForWorker(string join, string? listen, MutualTls? tls)
    {
        IPEndPoint coordinator = Resolve(join, tls);
        return coordinator.Port == 0
            ? throw new InputException("Port 0 cannot be joined.", "Use the port that the coordinator says it listens on.", join)
            : new(Free(listen is null ? new IPEndPoint(Facing(coordinator), 0) : Resolve(listen, tls)), coordinator, tls);
    }

    public static string HostOf(IPEndPoint point) => point.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{point.Address}]" : point.Address.ToString();

    // Akka matches addresses as text, so both sides turn a name into the same number first.
    private static IPEndPoint Resolve(string text, MutualTls? tls)
    {
        int colon = text.LastIndexOf(':');
        if (colon < 1 || !ushort.TryParse(text.AsSpan(colon + 1), out ushort port))
            throw new InputException("This is not an address.", "Use HOST:PORT, such as 127.0.0.1:4053.", text);
        string host = text[..colon].Trim('[', ']');
        IPAddress address = IPAddress.TryParse(host, out IPAddress? literal) ? literal : Lookup(host);
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
            throw new InputException("This stands for every interface, but the other machines need one address to answer to.",
                "Use the address at which they reach this machine.", text);
        return tls is not null || IPAddress.IsLoopback(address) ? new IPEndPoint(address, port) : throw new InputException(
            "An address other than loopback needs mutual TLS, or anyone on the network could read the plan and forge results.",
            "Give --tls-certificate, --tls-key and --tls-authority, or use 127.0.0.1.", text);
    }

    private static IPAddress Lookup(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork)
                .ThenBy(address => address.ToString(), StringComparer.Ordinal).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException("No machine has this name.", "Check the spelling, or give its IP address.", host);
        }
    }

    // Connecting a datagram socket sends nothing, but picks the local address on the route.
    private static IPAddress Facing(IPEndPoint coordinator) =>
        Probe(coordinator, "There is no route to this address", SocketType.Dgram, socket => socket.Connect(coordinator)).Address;

    private static IPEndPoint Free(IPEndPoint point) =>
        point.Port == 0 ? point : Probe(point, "This machine cannot listen here", SocketType.Stream, socket => socket.Bind(point));

    private static IPEndPoint Probe(IPEndPoint point, string complaint, SocketType type, Action<Socket> use)
    {
        try
        {
            using Socket socket = new(point.AddressFamily, type, ProtocolType.Unspecified);
            use(socket);
            return (IPEndPoint)socket.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            throw new InputException($"{complaint}: {error.Message}.", "Use another address or port.", point.ToString());
        }
    }
}
