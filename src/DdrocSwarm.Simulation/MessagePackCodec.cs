using MessagePack;
using MessagePack.Resolvers;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Encodes cluster messages and checkpoint records. It has the formatters generated from this assembly's schemas and no
/// others, so bytes can never name a type.
/// </summary>
internal static class MessagePackCodec
{
    private static readonly IFormatterResolver Resolver =
        CompositeResolver.Create(MessagePackSchemas.Instance, BuiltinResolver.Instance);

    private static readonly MessagePackSerializerOptions Options =
        new MessagePackSerializerOptions(Resolver).WithSecurity(MessagePackSecurity.UntrustedData);

    public static byte[] Write<T>(T value) => MessagePackSerializer.Serialize(value, Options);

    public static T Read<T>(ReadOnlyMemory<byte> bytes) =>
        MessagePackSerializer.Deserialize<T>(bytes, Options)
        ?? throw new MessagePackSerializationException("The record is empty.");
}

[GeneratedMessagePackResolver]
internal sealed partial class MessagePackSchemas;
