using Akka.Actor;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>To the post: deliver a letter. Letters to one peer arrive once and in order for as long as both live.</summary>
internal sealed record Send(Peer To, IClusterMessage Letter);

/// <summary>From the post to its listener.</summary>
internal sealed record Received(Peer From, IClusterMessage Letter);

/// <summary>From the post to its listener: a peer sends nonsense, or has long acknowledged nothing.</summary>
internal sealed record Unreliable(Peer Peer, string Reason);

/// <summary>To the post: the sender gets all letters from now on. Until someone listens, none is acknowledged, so none is lost.</summary>
internal sealed record Listen;

/// <summary>To the post: drop everything to and from a peer, for good.</summary>
internal sealed record Forget(Peer Peer);

/// <summary>To the post: say farewell to one peer, or else to all, and answer once they have acknowledged it.</summary>
internal sealed record Close(Farewell Farewell, Peer? Only = null);

/// <summary>A machine's one door to the others. It keeps a <see cref="ReliableChannel"/> to each.</summary>
internal sealed class ReliableDeliveryActor(Peer self, int patienceTicks) : UntypedActor, IWithTimers
{
    public const string Name = "ddroc-post";

    public static readonly TimeSpan TickLength = TimeSpan.FromSeconds(0.5);

    private readonly Dictionary<Peer, (ReliableChannel ReliableChannel, ActorSelection Door)> _peers = [];
    private readonly HashSet<Peer> _forgotten = [];
    private IActorRef? _listener;
    private (IActorRef Asker, Peer? Only)? _closing;
    private bool _flushDue;

    internal enum Signal
    {
        Flush,
        Tick,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(Peer self, TimeSpan patience) => Actors.Props(() => new ReliableDeliveryActor(self, (int)Math.Ceiling(patience / TickLength)));

    protected override void PreStart() => Timers.StartPeriodicTimer(Signal.Tick, Signal.Tick, TickLength);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Send send:
                ChannelTo(send.To)?.Send(MessagePackCodec.Write(send.Letter));
                break;
            case SequencedChunk frame when frame.To == self.Uid && _listener is not null && Sender?.Path.Address is { } address:
                Accept(new Peer(address.ToString(), frame.From), frame, _listener);
                break;
            case Listen:
                _listener = Sender;
                break;
            case Forget forget:
                Drop(forget.Peer);
                break;
            case Close close:
                _closing = (Sender, close.Only);
                foreach (Peer peer in close.Only is { } only ? [only] : _peers.Keys.ToArray())
                    ChannelTo(peer)?.Send(MessagePackCodec.Write<IClusterMessage>(close.Farewell));
                break;
            case Signal.Tick:
                Resend();
                return;
            case Signal.Flush:
                Flush();
                return;
        }
        // Flushing from the back of the mailbox lets the letters of a burst share frames.
        if (!_flushDue)
            Self.Tell(Signal.Flush);
        _flushDue = true;
    }

    private ReliableChannel? ChannelTo(Peer peer)
    {
        if (!_forgotten.Contains(peer) && !_peers.ContainsKey(peer))
            _peers[peer] = (new ReliableChannel(self.Uid, peer.Uid), Context.ActorSelection($"{peer.Address}/user/{Name}"));
        return _peers.GetValueOrDefault(peer).ReliableChannel;
    }

    private void Drop(Peer peer)
    {
        _forgotten.Add(peer);
        _peers.Remove(peer);
    }

    private void Accept(Peer peer, SequencedChunk frame, IActorRef listener)
    {
        try
        {
            foreach (byte[] letter in ChannelTo(peer)?.Receive(frame) ?? [])
                listener.Tell(new Received(peer, MessagePackCodec.Read<IClusterMessage>(letter)));
        }
        catch (Exception error) when (error is MessagePackSerializationException or InvalidDataException)
        {
            Drop(peer);
            listener.Tell(new Unreliable(peer, "it sent a message that cannot be read"));
        }
    }

    private void Flush()
    {
        _flushDue = false;
        foreach ((ReliableChannel channel, ActorSelection door) in _peers.Values)
            channel.Flush().ForEach(frame => door.Tell(frame, Self));
        if (_closing is (IActorRef asker, var only) && _peers.All(peer => peer.Value.ReliableChannel.Drained || (only is not null && peer.Key != only)))
        {
            asker.Tell(Akka.Done.Instance);
            _closing = null;
        }
    }

    private void Resend()
    {
        foreach ((Peer peer, (ReliableChannel channel, ActorSelection door)) in _peers)
        {
            Array.ForEach(channel.Tick(), frame => door.Tell(frame, Self));
            if (channel.SilentTicks == patienceTicks)
                _listener?.Tell(new Unreliable(peer, "it acknowledges nothing"));
        }
    }
}
