using Akka.Actor;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Carries all of a machine's messages to and from the others, over a <see cref="ReliableChannel"/> to each.
/// </summary>
/// <param name="self">This machine.</param>
/// <param name="timeoutTicks">How long a peer may acknowledge nothing before it is reported.</param>
internal sealed class ReliableDeliveryActor(Peer self, int timeoutTicks) : UntypedActor, IWithTimers
{
    /// <summary>Its path is the same in every release, so that another version can be refused by name.</summary>
    public const string Name = "ddroc-post";

    public static readonly TimeSpan TickLength = TimeSpan.FromSeconds(0.5);

    private readonly Dictionary<Peer, Connection> _connections = [];
    private readonly HashSet<Peer> _forgotten = [];
    private IActorRef? _subscriber;
    private PendingClose? _pendingClose;
    private bool _flushScheduled;

    internal enum Signal
    {
        Flush,
        Tick,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(Peer self, TimeSpan timeout) =>
        Actors.Props(() => new ReliableDeliveryActor(self, (int)Math.Ceiling(timeout / TickLength)));

    protected override void PreStart() => Timers.StartPeriodicTimer(Signal.Tick, Signal.Tick, TickLength);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case SendToPeer send:
                Enqueue(send.To, send.Message);
                break;
            case SequencedChunk chunk when chunk.To == self.Uid:
                Accept(chunk);
                break;
            case SubscribeToPeers:
                _subscriber = Sender;
                break;
            case ForgetPeer forget:
                if (forget.LastMessage is not null)
                    SendAtOnce(forget.Peer, forget.LastMessage);
                Forget(forget.Peer);
                break;
            case CloseChannels close:
                BeginClosing(close);
                break;
            case Signal.Tick:
                Resend();
                return;
            case Signal.Flush:
                Flush();
                return;
        }
        ScheduleFlush();
    }

    /// <summary>The channel to a peer, opened at first use; null if the peer is forgotten.</summary>
    private ReliableChannel? ChannelTo(Peer peer)
    {
        if (_forgotten.Contains(peer))
            return null;
        if (!_connections.TryGetValue(peer, out Connection? connection))
        {
            ActorSelection remote = Context.ActorSelection($"{peer.Address}/user/{Name}");
            connection = new Connection(new ReliableChannel(self.Uid, peer.Uid), remote);
            _connections.Add(peer, connection);
        }
        return connection.Channel;
    }

    private void Enqueue(Peer peer, IClusterMessage message) => ChannelTo(peer)?.Send(MessagePackCodec.Write(message));

    private void SendAtOnce(Peer peer, IClusterMessage message)
    {
        Enqueue(peer, message);
        if (_connections.TryGetValue(peer, out Connection? connection))
            Transmit(connection, connection.Channel.Flush());
    }

    private void Forget(Peer peer)
    {
        _forgotten.Add(peer);
        _connections.Remove(peer);
    }

    private void Accept(SequencedChunk chunk)
    {
        if (_subscriber is null || Sender?.Path.Address is not { } address)
            return;
        Peer peer = new(address.ToString(), chunk.From);
        try
        {
            foreach (byte[] message in ChannelTo(peer)?.Receive(chunk) ?? [])
                _subscriber.Tell(new ReceivedFromPeer(peer, MessagePackCodec.Read<IClusterMessage>(message)));
        }
        catch (Exception error) when (error is MessagePackSerializationException or InvalidDataException)
        {
            Forget(peer);
            _subscriber.Tell(new PeerFailed(peer, "it sent a message that cannot be read"));
        }
    }

    private void BeginClosing(CloseChannels close)
    {
        Peer[] peers = close.OnlyTo is { } only ? [only] : [.. _connections.Keys];
        foreach (Peer peer in peers)
            Enqueue(peer, close.Disconnect);
        _pendingClose = new PendingClose(Sender, peers);
    }

    // Flushing from the back of the mailbox lets the messages of a burst share chunks.
    private void ScheduleFlush()
    {
        if (!_flushScheduled)
            Self.Tell(Signal.Flush);
        _flushScheduled = true;
    }

    private void Flush()
    {
        _flushScheduled = false;
        foreach (Connection connection in _connections.Values)
            Transmit(connection, connection.Channel.Flush());
        if (_pendingClose is { } closing && closing.Peers.All(IsDrained))
        {
            closing.ReplyTo.Tell(Akka.Done.Instance);
            _pendingClose = null;
        }
    }

    private bool IsDrained(Peer peer) => _connections.GetValueOrDefault(peer)?.Channel.IsDrained ?? true;

    private void Resend()
    {
        foreach ((Peer peer, Connection connection) in _connections)
        {
            Transmit(connection, connection.Channel.Tick());
            if (connection.Channel.SilentTicks == timeoutTicks)
                _subscriber?.Tell(new PeerFailed(peer, "it acknowledges nothing"));
        }
    }

    private void Transmit(Connection connection, IEnumerable<SequencedChunk> chunks)
    {
        foreach (SequencedChunk chunk in chunks)
            connection.Remote.Tell(chunk, Self);
    }

    private sealed record Connection(ReliableChannel Channel, ActorSelection Remote);

    private sealed record PendingClose(IActorRef ReplyTo, Peer[] Peers);
}
