using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>The only message of ours that Akka sends between machines: a numbered piece of a stream of letters, or a bare acknowledgement.</summary>
/// <param name="From">The sender's uid.</param>
/// <param name="To">The uid it is meant for.</param>
/// <param name="Number">Its place in the stream.</param>
/// <param name="Wanted">The number of the next frame that the sender lacks of the opposite stream.</param>
/// <param name="Bytes">The piece; empty for an acknowledgement.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SequencedChunk([property: Key(0)] long From, [property: Key(1)] long To,
    [property: Key(2)] long Number, [property: Key(3)] long Wanted, [property: Key(4)] byte[] Bytes);

internal sealed class ChunkSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 4053;

    public override string Manifest(object o) => "frame";

    public override byte[] ToBinary(object obj) => MessagePackCodec.Write((SequencedChunk)obj);

    public override object FromBinary(byte[] bytes, string manifest) => MessagePackCodec.Read<SequencedChunk>(bytes);
}

/// <summary>Takes the place of each of Akka's serializers that would create a type named in a message. Their own ids then decode nothing.</summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Akka calls this one for a serializer that has settings.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config settings) : this(system) => _ = settings;

    public override int Identifier => 4054;

    public override string Manifest(object o) => "refused";

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType().Name} has no schema, so it is not sent.");

    public override object FromBinary(byte[] bytes, string manifest) => throw new SerializationException("A message without a schema was refused.");
}
