using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The only message of ours that Akka sends between machines: a numbered piece of a stream of cluster messages, or a
/// bare acknowledgement.
/// </summary>
/// <param name="From">The sender's uid.</param>
/// <param name="To">The uid it is meant for.</param>
/// <param name="SequenceNumber">Its place in the stream.</param>
/// <param name="NextExpected">Acknowledges every chunk of the opposite stream before this number.</param>
/// <param name="Bytes">The piece; empty for a bare acknowledgement.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SequencedChunk(
    [property: Key(0)] long From,
    [property: Key(1)] long To,
    [property: Key(2)] long SequenceNumber,
    [property: Key(3)] long NextExpected,
    [property: Key(4)] byte[] Bytes);
