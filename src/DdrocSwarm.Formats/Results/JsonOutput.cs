using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Writes the members of a JSON object. JSON has no infinity, so a number not finite becomes null.</summary>
internal sealed class JsonOutput
{
    private readonly Utf8JsonWriter _json;

    private JsonOutput(Utf8JsonWriter json) => _json = json;

    /// <summary>An indented file, in which names in other scripts stay readable.</summary>
    public static byte[] ForReading(Action<JsonOutput> members)
    {
        JsonWriterOptions options = new()
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        return [.. Document(options, members), (byte)'\n'];
    }

    /// <summary>One line that is safe inside a script element: the default encoder escapes angle brackets.</summary>
    public static ReadOnlySpan<byte> ForPage(Action<JsonOutput> members) => Document(default, members);

    public static string? EnumName(Enum? value) => value?.ToString().ToLowerInvariant();

    public void Text(string key, string? text) => _json.WriteString(key, text);

    public void Integer(string key, long number) => _json.WriteNumber(key, number);

    public void Number(string key, double? number)
    {
        _json.WritePropertyName(key);
        WriteNumber(number);
    }

    public void Flag(string key, bool? flag)
    {
        if (flag is { } value)
            _json.WriteBoolean(key, value);
        else
            _json.WriteNull(key);
    }

    public void Estimate(Estimate? estimate)
    {
        Number("mean", estimate?.Mean);
        Number("low", estimate?.Low);
        Number("high", estimate?.High);
    }

    public void Object<T>(string key, T? value, Action<JsonOutput, T> members)
        where T : class
    {
        _json.WritePropertyName(key);
        if (value is null)
            _json.WriteNullValue();
        else
            WriteObject(json => members(json, value));
    }

    public void Objects<T>(string key, IEnumerable<T> values, Action<JsonOutput, T> members) =>
        WriteArray(key, values, value => WriteObject(json => members(json, value)));

    /// <summary>Objects that take one line each, so that a long list reads as a table.</summary>
    public void Rows<T>(string key, IEnumerable<T> values, Action<JsonOutput, T> members)
    {
        if (!_json.Options.Indented)
        {
            Objects(key, values, members);
            return;
        }
        int spaces = _json.Options.IndentSize * (_json.CurrentDepth + 1);
        byte[] indent = [(byte)'\n', .. Enumerable.Repeat((byte)' ', spaces)];
        JsonWriterOptions compact = new() { Encoder = _json.Options.Encoder };
        WriteArray(key, values, value =>
        {
            ReadOnlySpan<byte> row = Document(compact, json => members(json, value));
            _json.WriteRawValue([.. indent, .. row], skipInputValidation: true);
        });
    }

    public void Texts(string key, IEnumerable<string> texts) => WriteArray(key, texts, _json.WriteStringValue);

    public void Integers(string key, IEnumerable<int> numbers) => WriteArray(key, numbers, _json.WriteNumberValue);

    public void Numbers(string key, IEnumerable<double> numbers) =>
        WriteArray(key, numbers, number => WriteNumber(number));

    /// <summary>Numbers to seven digits: more than a picture shows, at half the size for a city's page.</summary>
    public void Rounded(string key, IEnumerable<double?> numbers) => WriteArray(key, numbers, number =>
    {
        if (number is { } value && float.IsFinite((float)value))
            _json.WriteNumberValue((float)value);
        else
            _json.WriteNullValue();
    });

    public void Rounded(string key, IEnumerable<double> numbers) =>
        Rounded(key, numbers.Select(number => (double?)number));

    private static ReadOnlySpan<byte> Document(JsonWriterOptions options, Action<JsonOutput> members)
    {
        ArrayBufferWriter<byte> buffer = new(512);
        using (Utf8JsonWriter json = new(buffer, options))
            new JsonOutput(json).WriteObject(members);
        return buffer.WrittenSpan;
    }

    private void WriteObject(Action<JsonOutput> members)
    {
        _json.WriteStartObject();
        members(this);
        _json.WriteEndObject();
    }

    private void WriteArray<T>(string key, IEnumerable<T> values, Action<T> write)
    {
        _json.WriteStartArray(key);
        foreach (T value in values)
            write(value);
        _json.WriteEndArray();
    }

    private void WriteNumber(double? number)
    {
        if (number is { } value && double.IsFinite(value))
            _json.WriteNumberValue(value);
        else
            _json.WriteNullValue();
    }
}
