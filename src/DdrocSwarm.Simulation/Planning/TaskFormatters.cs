using System.Reflection;
using System.Runtime.CompilerServices;
using DdrocSwarm.Patrols;
using MessagePack;
using MessagePack.Formatters;

namespace DdrocSwarm.Simulation;

/// <summary>Writes and reads a value of a type that is known only at run time.</summary>
internal abstract class BoxedFormatter
{
    public static BoxedFormatter For(Type type) =>
        (BoxedFormatter)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(type))!;

    /// <summary>The fields that a copy needs: all but the caches.</summary>
    public static FieldInfo[] FieldsOf(Type type) =>
    [
        .. type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(field => !field.IsDefined(typeof(NonSerializedAttribute)))
            .OrderBy(field => field.MetadataToken),
    ];

    public abstract void Write(ref MessagePackWriter writer, object? value, MessagePackSerializerOptions options);

    public abstract object? Read(ref MessagePackReader reader, MessagePackSerializerOptions options);

    private sealed class Typed<T> : BoxedFormatter
    {
        private IMessagePackFormatter<T>? _formatter;

        public override void Write(ref MessagePackWriter writer, object? value, MessagePackSerializerOptions options) =>
            Formatter(options).Serialize(ref writer, (T)value!, options);

        public override object? Read(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
            Formatter(options).Deserialize(ref reader, options);

        // It is looked up at first use, since a type may contain itself, as a plan does in its phases.
        private IMessagePackFormatter<T> Formatter(MessagePackSerializerOptions options) =>
            _formatter ??= options.Resolver.GetFormatterWithVerify<T>();
    }
}

/// <summary>A value as the array of its fields. No constructor runs on the copy.</summary>
[ExcludeFormatterFromSourceGeneratedResolver]
internal sealed class FieldsFormatter<T> : IMessagePackFormatter<T?>
{
    private readonly (FieldInfo Field, BoxedFormatter Formatter)[] _fields =
        [.. BoxedFormatter.FieldsOf(typeof(T)).Select(field => (field, BoxedFormatter.For(field.FieldType)))];

    public void Serialize(ref MessagePackWriter writer, T? value, MessagePackSerializerOptions options)
    {
        if (value is not object boxed)
        {
            writer.WriteNil();
            return;
        }
        writer.WriteArrayHeader(_fields.Length);
        foreach ((FieldInfo field, BoxedFormatter formatter) in _fields)
            formatter.Write(ref writer, field.GetValue(boxed), options);
    }

    public T? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.TryReadNil())
            return default;
        if (reader.ReadArrayHeader() != _fields.Length)
            throw new MessagePackSerializationException($"A {typeof(T).Name} has other fields in this build.");
        options.Security.DepthStep(ref reader);
        object copy = RuntimeHelpers.GetUninitializedObject(typeof(T));
        foreach ((FieldInfo field, BoxedFormatter formatter) in _fields)
            field.SetValue(copy, formatter.Read(ref reader, options));
        reader.Depth--;
        return (T)copy;
    }
}

/// <summary>A value of one of a closed list of types, after its place in that list.</summary>
[ExcludeFormatterFromSourceGeneratedResolver]
internal sealed class UnionFormatter<T>(Type[] kinds) : IMessagePackFormatter<T?> where T : class
{
    private readonly BoxedFormatter[] _formatters = Array.ConvertAll(kinds, BoxedFormatter.For);

    public void Serialize(ref MessagePackWriter writer, T? value, MessagePackSerializerOptions options)
    {
        int kind = Array.IndexOf(kinds, value?.GetType());
        if (kind < 0)
            throw new MessagePackSerializationException($"{value?.GetType().Name} is not listed, so it is not sent.");
        writer.WriteArrayHeader(2);
        writer.Write(kind);
        _formatters[kind].Write(ref writer, value, options);
    }

    public T? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        int kind = reader.ReadArrayHeader() == 2 ? reader.ReadInt32() : -1;
        if (kind < 0 || kind >= _formatters.Length)
            throw new MessagePackSerializationException("A value is of no listed kind.");
        return (T?)_formatters[kind].Read(ref reader, options);
    }
}

/// <summary>Uniform and free visits are told apart by identity, which a copy of their fields would lose.</summary>
[ExcludeFormatterFromSourceGeneratedResolver]
internal sealed class VisitsFormatter : IMessagePackFormatter<Visits?>
{
    private readonly FieldsFormatter<Visits> _givenShares = new();

    public void Serialize(ref MessagePackWriter writer, Visits? value, MessagePackSerializerOptions options)
    {
        if (value == Visits.Uniform || value == Visits.Free)
            writer.Write(value == Visits.Uniform);
        else
            _givenShares.Serialize(ref writer, value, options);
    }

    public Visits? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.NextMessagePackType != MessagePackType.Boolean)
            return _givenShares.Deserialize(ref reader, options);
        return reader.ReadBoolean() ? Visits.Uniform : Visits.Free;
    }
}
