namespace DdrocSwarm.Formats;

/// <summary>A node of a YAML document. Aliases share the node of their anchor.</summary>
internal sealed class YamlNode(YamlKind kind, long line)
{
    public YamlKind Kind => kind;

    public long Line => line;

    /// <summary>A scalar as it is written, without quotes.</summary>
    public string Value { get; init; } = "";

    public IReadOnlyList<YamlNode> Items { get; init; } = [];

    /// <summary>The members of a mapping in their order, and null for any other node.</summary>
    public OrderedDictionary<string, YamlNode>? Members { get; init; }

    /// <summary>How many levels of sequences and mappings this node holds, itself included.</summary>
    public int Height { get; init; }
}
