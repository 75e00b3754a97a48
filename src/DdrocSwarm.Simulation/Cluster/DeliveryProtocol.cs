namespace DdrocSwarm.Simulation;

// The local messages of the ReliableDeliveryActor.

/// <summary>Deliver a message. Those to one peer arrive once and in order for as long as both live.</summary>
internal sealed record SendToPeer(Peer To, IClusterMessage Message);

/// <summary>
/// The sender gets all incoming messages from now on. Until someone subscribes none is acknowledged, so none is lost.
/// </summary>
internal sealed record SubscribeToPeers;

/// <summary>Drop everything to and from a peer, for good. A last message is sent once, and not again if lost.</summary>
internal sealed record ForgetPeer(Peer Peer, Disconnect? LastMessage = null);

/// <summary>Send a last message to one peer, or else to all, and answer once they have acknowledged it.</summary>
internal sealed record CloseChannels(Disconnect Disconnect, Peer? OnlyTo = null);

/// <summary>To the subscriber: a message has come.</summary>
internal sealed record ReceivedFromPeer(Peer From, IClusterMessage Message);

/// <summary>To the subscriber: a peer sends nonsense, or has long acknowledged nothing.</summary>
internal sealed record PeerFailed(Peer Peer, string Reason);
