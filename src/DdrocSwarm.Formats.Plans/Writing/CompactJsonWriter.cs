using System.Collections.Immutable;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>
/// Writes indented JSON in which a list of numbers takes one line. A member that is null or an empty list is left out,
/// unless a method says otherwise.
/// </summary>
internal sealed class CompactJsonWriter(Utf8JsonWriter json)
{
    /// <summary>The writer keeps all it is given until it is flushed, and a plan can have millions of rows.</summary>
    private const int FlushBytes = 1 << 16;

    // The relaxed encoder leaves names in other scripts readable. The file is never part of a web page.
    public static JsonWriterOptions Layout { get; } = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A number as JSON. That has no infinity, which a bound or a baseline may be, so it is text.</summary>
    public static string Format(double? number)
    {
        if (number is not { } value)
            return "null";
        string digits = value.ToString(CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? digits : $"\"{digits}\"";
    }

    public void Number(string key, double? number)
    {
        if (number is not null)
            NumberOrNull(key, number);
    }

    /// <summary>Writes the member even if it is null.</summary>
    public void NumberOrNull(string key, double? number) => Raw(key, Format(number));

    public void Integer(string key, int number) => json.WriteNumber(key, number);

    public void String(string key, string text) => json.WriteString(key, text);

    public void Choice(string key, Enum? value)
    {
        if (value is not null)
            json.WriteString(key, EnumNames.Of(value));
    }

    /// <summary>Writes the member only if it is true.</summary>
    public void Flag(string key, bool value)
    {
        if (value)
            json.WriteBoolean(key, true);
    }

    public void Numbers(string key, ImmutableArray<double> numbers)
    {
        if (!numbers.IsEmpty)
            OneLine(key, numbers.Select(number => Format(number)));
    }

    /// <summary>Writes null for a number that is not finite.</summary>
    public void NumbersOrNulls(string key, ImmutableArray<double> numbers) =>
        OneLine(key, numbers.Select(number => Format(double.IsFinite(number) ? number : null)));

    /// <summary>Writes the list even if it is empty.</summary>
    public void Integers(string key, ImmutableArray<int> numbers) =>
        OneLine(key, numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));

    /// <summary>Short texts, all on one line.</summary>
    public void Names(string key, ImmutableArray<string> names) =>
        OneLine(key, names.Select(name => $"\"{JsonEncodedText.Encode(name, json.Options.Encoder)}\""));

    /// <summary>Long texts, each on a line of its own.</summary>
    public void Sentences(string key, ImmutableArray<string> sentences) => List(key, sentences, json.WriteStringValue);

    public void Object<T>(string key, T? value, Action<T> writeMembers)
        where T : class
    {
        if (value is null)
            return;
        json.WriteStartObject(key);
        writeMembers(value);
        json.WriteEndObject();
    }

    public void Objects<T>(string key, ImmutableArray<T> values, Action<T> writeMembers) => List(key, values, value =>
    {
        json.WriteStartObject();
        writeMembers(value);
        json.WriteEndObject();
    });

    /// <summary>Values that are JSON already, each on a line of its own. Writes the list even if it is empty.</summary>
    public void Rows(string key, IEnumerable<string> rows)
    {
        json.WriteStartArray(key);
        string indent = "\n" + new string(' ', json.Options.IndentSize * json.CurrentDepth);
        foreach (string row in rows)
        {
            json.WriteRawValue(indent + row, skipInputValidation: true);
            if (json.BytesPending > FlushBytes)
                json.Flush();
        }
        json.WriteEndArray();
    }

    private void List<T>(string key, ImmutableArray<T> values, Action<T> write)
    {
        if (values.IsEmpty)
            return;
        json.WriteStartArray(key);
        foreach (T value in values)
            write(value);
        json.WriteEndArray();
    }

    private void OneLine(string key, IEnumerable<string> values) => Raw(key, $"[{string.Join(", ", values)}]");

    private void Raw(string key, string value)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(value, skipInputValidation: true);
    }
}
