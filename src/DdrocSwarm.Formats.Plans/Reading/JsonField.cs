using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>A value in a JSON file. Asking it for what it is not gives an error with its line and key.</summary>
/// <param name="file">The file it is in.</param>
/// <param name="value">The value.</param>
/// <param name="key">The key that it, or the list it is in, stands under.</param>
internal readonly struct JsonField(JsonFile file, JsonElement value, string key)
{
    public string Key => key;

    public JsonValueKind Kind => value.ValueKind;

    public string Place => file.PlaceOf(value);

    public int Length => Kind == JsonValueKind.Array ? value.GetArrayLength() : throw Expected("a list in [ ]");

    public JsonField this[int index] => new(file, value[index], key);

    /// <summary>The members of an object in order. A repeated key is an error, as one value would be lost.</summary>
    public JsonMembers Members()
    {
        if (Kind != JsonValueKind.Object)
            throw Expected("an object in { }");
        OrderedDictionary<string, JsonField> members = [];
        foreach (JsonProperty property in value.EnumerateObject())
        {
            JsonField member = new(file, property.Value, Decoded(() => property.Name));
            if (!members.TryAdd(member.Key, member))
                throw member.Error($"The key {Spelling.Quote(member.Key)} is given twice.", "Remove one of them.");
        }
        return new JsonMembers(this, members);
    }

    public JsonField[] Items() => List(item => item);

    public T[] List<T>(Func<JsonField, T> read)
    {
        T[] items = new T[Length];
        int index = 0;
        foreach (JsonElement item in value.EnumerateArray())
            items[index++] = read(new JsonField(file, item, key));
        return items;
    }

    /// <summary>This list, if it has the given length. Otherwise the user is shown <paramref name="shape"/>.</summary>
    public JsonField Tuple(int length, string shape) =>
        Kind == JsonValueKind.Array && Length == length ? this : throw Expected(shape);

    public double Number()
    {
        if (Kind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number))
            return number;
        throw Expected("a finite number");
    }

    public double NotNegative()
    {
        double number = Number();
        return number >= 0 ? number : throw Expected("a number of 0 or more");
    }

    public int Integer(int min, int max)
    {
        double number = Number();
        if (double.IsInteger(number) && number >= min && number <= max)
            return (int)number;
        throw Expected(Text.Of($"a whole number from {min} to {max}"));
    }

    public bool Flag() =>
        Kind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : throw Expected("true or false");

    public string String()
    {
        // A lambda cannot capture a member of a struct.
        JsonElement text = value;
        return Kind == JsonValueKind.String
            ? Decoded(() => text.GetString()!)
            : throw Expected("text in double quotes");
    }

    /// <summary>A string's text, or a number, true or false as it is written.</summary>
    public string Word() => Kind switch
    {
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        JsonValueKind.String => String(),
        _ => throw Expected("a single value"),
    };

    /// <summary>Runs <paramref name="make"/> and places any input error from it at this value.</summary>
    public T Locate<T>(Func<T> make) => Errors.At(LazyPlace(file, value), make);

    public void Locate(Action act) => Errors.At(LazyPlace(file, value), act);

    public InputException Error(string cause, string remedy) => new(cause, remedy, Place);

    public InputException Expected(string what)
    {
        string subject = key.Length == 0 ? "The file" : Spelling.Quote(key);
        return Error($"{subject} holds {Spelling.Quote(value.GetRawText())}.", $"It should be {what}.");
    }

    private static Func<string> LazyPlace(JsonFile file, JsonElement value) => () => file.PlaceOf(value);

    private string Decoded(Func<string> text)
    {
        try
        {
            return text();
        }
        catch (InvalidOperationException)
        {
            throw Error("A \\u escape gives only half of a character.", "Write the character itself.");
        }
    }
}
