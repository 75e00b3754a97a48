using System.Net;
using System.Net.Sockets;

namespace DdrocSwarm.Simulation;

/// <summary>Turns the user's HOST:PORT into addresses that Akka can use, or says why they will not do.</summary>
internal static class NetworkAddresses
{
    /// <summary>The host as it is written in an Akka address.</summary>
    public static string HostOf(IPEndPoint endPoint) =>
        endPoint.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{endPoint.Address}]" : endPoint.Address.ToString();

    /// <summary>Akka matches addresses as text, so both sides turn a name into the same number first.</summary>
    public static IPEndPoint Parse(string text)
    {
        int colon = text.LastIndexOf(':');
        if (colon < 1 || !ushort.TryParse(text.AsSpan(colon + 1), out ushort port))
            throw new InputException("This is not an address.", "Use HOST:PORT, such as 127.0.0.1:4053.", text);
        string host = text[..colon].Trim('[', ']');
        IPAddress address = IPAddress.TryParse(host, out IPAddress? literal) ? literal : LookUp(host);
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            throw new InputException(
                "This stands for every interface, but the other machines need one address to answer to.",
                "Use the address at which they reach this machine.",
                text);
        }
        return new IPEndPoint(address, port);
    }

    /// <summary>Connecting a datagram socket sends nothing, but picks the local address on the route.</summary>
    public static IPAddress LocalAddressFacing(IPEndPoint remote) =>
        TrySocket(remote, SocketType.Dgram, socket => socket.Connect(remote), "There is no route to this address");

    public static void RequireFree(IPEndPoint own)
    {
        if (own.Port != 0)
            TrySocket(own, SocketType.Stream, socket => socket.Bind(own), "This machine cannot listen here");
    }

    private static IPAddress LookUp(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host)
                .OrderByDescending(address => address.AddressFamily == AddressFamily.InterNetwork)
                .ThenBy(address => address.ToString(), StringComparer.Ordinal)
                .First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException("No machine has this name.", "Check the spelling, or give its IP address.", host);
        }
    }

    /// <summary>Uses a socket once, and returns the local address that it got.</summary>
    private static IPAddress TrySocket(IPEndPoint endPoint, SocketType type, Action<Socket> use, string failure)
    {
        try
        {
            using Socket socket = new(endPoint.AddressFamily, type, ProtocolType.Unspecified);
            use(socket);
            return ((IPEndPoint)socket.LocalEndPoint!).Address;
        }
        catch (SocketException error)
        {
            string cause = $"{failure}: {error.Message}.";
            throw new InputException(cause, "Use another address or port.", endPoint.ToString());
        }
    }
}
