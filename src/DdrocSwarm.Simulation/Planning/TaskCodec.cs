using System.Buffers;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.ImmutableCollection;
using MessagePack.Resolvers;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Encodes planning tasks and their results, field by field. A copy made through a constructor or plan.json would be
/// normalised again, and a last bit changed there changes the plan. Both sides run the same build, so their fields
/// agree. A number picks the kind from a closed list and the fields' declared types decide the rest, so bytes can never
/// name a type.
/// </summary>
internal static class TaskCodec
{
    /// <summary>Every kind of task, and of result.</summary>
    public static Type[] Kinds { get; } =
    [
        typeof(FirstStageTask), typeof(LaterStageTask), typeof(ChainStart),
        typeof(ZoneTask), typeof(FoundChain),
        typeof(CatchRoundTask), typeof(CatchStart),
        typeof(SweepPointTask), typeof(FleetSizeTask), typeof(Plan),
    ];

    public static Type[] AmbiguitySets { get; } =
        [typeof(DensityRatioSet), typeof(VariationSet), typeof(ChiSquareSet), typeof(TransportSet)];

    public static IFormatterResolver Resolver { get; } = CompositeResolver.Create(
        [new UnionFormatter<IAmbiguitySet>(AmbiguitySets), new VisitsFormatter()],
        [
            BuiltinResolver.Instance,
            ImmutableCollectionResolver.Instance,
            new OwnTypesResolver(),
            DynamicGenericResolver.Instance,
        ]);

    private static UnionFormatter<object> Root { get; } = new(Kinds);

    private static MessagePackSerializerOptions Options { get; } =
        new MessagePackSerializerOptions(Resolver).WithSecurity(MessagePackSecurity.UntrustedData);

    public static byte[] Write(object value)
    {
        ArrayBufferWriter<byte> bytes = new();
        MessagePackWriter writer = new(bytes);
        Root.Serialize(ref writer, value, Options);
        writer.Flush();
        return bytes.WrittenSpan.ToArray();
    }

    public static T Read<T>(byte[] bytes)
    {
        MessagePackReader reader = new(bytes);
        return (T)Root.Deserialize(ref reader, Options)!;
    }

    /// <summary>Gives a <see cref="FieldsFormatter{T}"/> to our own structs and sealed classes alone.</summary>
    private sealed class OwnTypesResolver : IFormatterResolver
    {
        public IMessagePackFormatter<T>? GetFormatter<T>()
        {
            Type type = typeof(T);
            bool isOurs = type.Namespace?.StartsWith(nameof(DdrocSwarm), StringComparison.Ordinal) == true;
            bool hasOwnFields = type is { IsSealed: true, IsArray: false, IsEnum: false };
            bool isData = hasOwnFields && !type.IsSubclassOf(typeof(Delegate));
            return isOurs && isData ? new FieldsFormatter<T>() as IMessagePackFormatter<T> : null;
        }
    }
}
