using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace DdrocSwarm.Formats;

/// <summary>
/// Builds nodes from the parser's events. Limits count an alias as a copy of its anchor, so that a reader can walk
/// the whole tree, and a few lines cannot stand for billions of values. Tags are ignored: none creates a type.
/// </summary>
internal sealed class YamlTreeBuilder(InputFile file, IParser parser)
{
    private const string MergeKey = "<<";

    // An anchor is entered once its node is complete, so an alias cannot lead back into itself.
    private readonly Dictionary<AnchorName, (YamlNode Node, long Values)> _anchors = [];
    private long _values;

    public YamlNode ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
            throw file.Error("The file holds only comments.", "Check that it is the file you meant.");
        YamlNode root = ReadNode(depth: 0);
        parser.Consume<DocumentEnd>();
        while (parser.TryConsume<DocumentStart>(out DocumentStart? further))
        {
            if (ReadNode(depth: 0).Kind != YamlKind.Null)
                throw file.Error(further.Start.Line, "A second YAML document begins here.", "Keep one in each file.");
            parser.Consume<DocumentEnd>();
        }
        return root;
    }

    private YamlNode ReadNode(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
            return Resolve(alias, depth);

        NodeEvent start = parser.Consume<NodeEvent>();
        long line = start.Start.Line;
        long valuesBefore = _values;
        Count(1, line);
        RequireNesting(start is Scalar ? depth : depth + 1, line);
        YamlNode node = start switch
        {
            Scalar scalar => FromScalar(scalar),
            SequenceStart => ReadSequence(line, depth + 1),
            _ => ReadMapping(line, depth + 1),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = (node, _values - valuesBefore);
        return node;
    }

    private YamlNode Resolve(AnchorAlias alias, int depth)
    {
        long line = alias.Start.Line;
        if (!_anchors.TryGetValue(alias.Value, out (YamlNode Node, long Values) anchor))
        {
            throw file.Error(
                line,
                $"The alias {Spelling.Quote(alias.Value.Value)} has no complete anchor before it.",
                "Write the value out, or put text that begins with * in quotes.");
        }
        Count(anchor.Values, line);
        RequireNesting(depth + anchor.Node.Height, line);
        return anchor.Node;
    }

    private static YamlNode FromScalar(Scalar scalar)
    {
        bool isNull = scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" };
        return new YamlNode(isNull ? YamlKind.Null : YamlKind.Scalar, scalar.Start.Line) { Value = scalar.Value };
    }

    private YamlNode ReadSequence(long line, int depth)
    {
        List<YamlNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth));
        return new YamlNode(YamlKind.Sequence, line) { Items = items, Height = HeightAbove(items) };
    }

    private YamlNode ReadMapping(long line, int depth)
    {
        OrderedDictionary<string, YamlNode> members = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode key = ReadNode(depth);
            if (key.Kind is YamlKind.Sequence or YamlKind.Mapping)
                throw file.Error(key.Line, "A key is a list or a mapping.", "Use a word or a number as the key.");
            if (!members.TryAdd(key.Value, ReadNode(depth)))
                throw file.Error(key.Line, $"The key {Spelling.Quote(key.Value)} is given twice.", "Remove one.");
        }
        if (members.Remove(MergeKey, out YamlNode? merged))
            Merge(merged, members);
        return new YamlNode(YamlKind.Mapping, line) { Members = members, Height = HeightAbove(members.Values) };
    }

    // A mapping's own members win over merged ones, and earlier merged ones over later.
    private void Merge(YamlNode merged, OrderedDictionary<string, YamlNode> members)
    {
        foreach (YamlNode source in merged.Kind == YamlKind.Sequence ? merged.Items : [merged])
        {
            if (source.Members is null)
                throw file.Error(source.Line, $"'{MergeKey}' merges what is not a mapping.", "Write the keys out.");
            foreach ((string key, YamlNode value) in source.Members)
                members.TryAdd(key, value);
        }
    }

    private static int HeightAbove(IEnumerable<YamlNode> children) =>
        1 + children.Select(child => child.Height).DefaultIfEmpty().Max();

    private void Count(long values, long line)
    {
        _values += values;
        if (_values > YamlFile.MaxValues)
        {
            throw file.Error(
                line,
                Text.Of($"With its aliases written out, the file has more than {YamlFile.MaxValues:N0} values."),
                "Export a smaller area.");
        }
    }

    private void RequireNesting(int depth, long line)
    {
        if (depth > FileLimits.Nesting)
        {
            string remedy = Text.Of($"Nest at most {FileLimits.Nesting} levels, aliases included.");
            throw file.Error(line, "The YAML is nested too deeply.", remedy);
        }
    }
}
