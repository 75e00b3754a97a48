namespace DdrocSwarm.Formats;

/// <summary>A value in a YAML file. Asking it for what it is not gives an error with its line and key.</summary>
/// <param name="file">The file it is in.</param>
/// <param name="node">The value.</param>
/// <param name="key">The key that it, or the list it is in, stands under.</param>
internal readonly struct YamlField(InputFile file, YamlNode node, string key)
{
    public string Key => key;

    public YamlKind Kind => node.Kind;

    public string Place => file.Line(node.Line);

    /// <summary>The number of items in a list.</summary>
    public int Length => Kind == YamlKind.Sequence ? node.Items.Count : throw Expected("a list");

    public YamlField this[int index] =>
        index < Length ? new(file, node.Items[index], key) : throw Expected(Text.Of($"a list of {index + 1} or more"));

    /// <summary>A member of a mapping that must be there.</summary>
    public YamlField this[string name] =>
        Optional(name) ?? throw Error($"'{name}' is missing.", "Add it to the mapping that begins here.");

    /// <summary>A member of a mapping. One without a value counts as absent.</summary>
    public YamlField? Optional(string name)
    {
        bool isPresent = Mapping().TryGetValue(name, out YamlNode? member) && member.Kind != YamlKind.Null;
        return isPresent ? new YamlField(file, member!, name) : null;
    }

    /// <summary>The members of a mapping in their order, each with its <see cref="Key"/>.</summary>
    public List<YamlField> Members()
    {
        List<YamlField> members = [];
        foreach ((string name, YamlNode member) in Mapping())
            members.Add(new YamlField(file, member, name));
        return members;
    }

    public List<YamlField> Items()
    {
        List<YamlField> items = new(Length);
        foreach (YamlNode item in node.Items)
            items.Add(new YamlField(file, item, key));
        return items;
    }

    /// <summary>This list, if it has the given length. Otherwise the user is shown <paramref name="shape"/>.</summary>
    public YamlField Tuple(int length, string shape) =>
        Kind == YamlKind.Sequence && Length == length ? this : throw Expected(shape);

    /// <summary>A single value as it is written, without quotes.</summary>
    public string String() => Kind == YamlKind.Scalar ? node.Value : throw Expected("a single value");

    public double Number() => Numeral.Invariant(node.Value) ?? throw Expected("a finite number with a decimal point");

    public int Integer(int least, int most)
    {
        double number = Number();
        bool fits = double.IsInteger(number) && number >= least && number <= most;
        return fits ? (int)number : throw Expected(Text.Of($"a whole number from {least} to {most}"));
    }

    /// <summary>Any of YAML's words for true and false, or 1 or 0.</summary>
    public bool Flag() => node.Value.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "ON" or "1" => true,
        "FALSE" or "NO" or "N" or "OFF" or "0" => false,
        _ => throw Expected("true or false, or 1 or 0"),
    };

    /// <summary>Runs <paramref name="make"/> and places any input error from it at this value.</summary>
    public T Locate<T>(Func<T> make) => Errors.At(LazyPlace(file, node), make);

    public void Locate(Action act) => Errors.At(LazyPlace(file, node), act);

    public InputException Error(string cause, string remedy) => new(cause, remedy, Place);

    public InputException Expected(string what)
    {
        string subject = key.Length == 0 ? "The file" : Spelling.Quote(key);
        string content = Kind switch
        {
            YamlKind.Null => "nothing",
            YamlKind.Scalar => Spelling.Quote(node.Value),
            YamlKind.Sequence => $"a list of {Spelling.Count(node.Items.Count, "value")}",
            _ => "a mapping",
        };
        return Error($"{subject} holds {content}.", $"It should be {what}.");
    }

    private static Func<string> LazyPlace(InputFile file, YamlNode node) => () => file.Line(node.Line);

    private OrderedDictionary<string, YamlNode> Mapping() =>
        node.Members ?? throw Expected("a mapping, with lines such as 'key: value'");
}
