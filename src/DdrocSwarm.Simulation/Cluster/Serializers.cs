using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace DdrocSwarm.Simulation;

/// <summary>Akka's serializer for <see cref="SequencedChunk"/>.</summary>
internal sealed class ChunkSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 4053;

    public override string Manifest(object o) => "frame";

    public override byte[] ToBinary(object obj) => MessagePackCodec.Write((SequencedChunk)obj);

    public override object FromBinary(byte[] bytes, string manifest) => MessagePackCodec.Read<SequencedChunk>(bytes);
}

/// <summary>
/// Takes the place of each of Akka's serializers that would create a type named in a message. Their own ids then decode
/// nothing.
/// </summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Akka calls this one for a serializer that has settings.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config settings) : this(system) => _ = settings;

    public override int Identifier => 4054;

    public override string Manifest(object o) => "refused";

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType().Name} has no schema, so it is not sent.");

    public override object FromBinary(byte[] bytes, string manifest) =>
        throw new SerializationException("A message without a schema was refused.");
}
