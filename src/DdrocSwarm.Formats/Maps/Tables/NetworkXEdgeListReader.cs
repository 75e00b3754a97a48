using System.Text.RegularExpressions;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads what NetworkX's <c>write_edgelist</c> writes: <c>gate yard {'weight': 30.0}</c>.</summary>
internal static partial class NetworkXEdgeListReader
{
    /// <summary>Each attribute becomes a column, and so a cell of every row.</summary>
    private const int MostAttributes = 1_000;

    // The nodes of a grid are tuples, with a space inside.
    private const string Node = @"\([^()]*\)|[^\s,;{]+";

    private const string Quoted = """'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*" """;

    private const RegexOptions Options = RegexOptions.IgnorePatternWhitespace;

    public static bool Recognises(MapInput input)
    {
        string? first = input.File.Head.Split('\n', '\r').FirstOrDefault(IsData);
        return first is not null && first.Contains('{') && EdgePattern().IsMatch(first.Trim());
    }

    public static MapBuilder Read(MapInput input)
    {
        input.File.RequireShortLines();
        IEnumerable<Edge> edges = ReadEdges(input.File);
        string[] keys = [.. edges.SelectMany(edge => edge.Attributes.Keys).Distinct()];
        Limits.Require(keys.Length, MostAttributes, "kinds of attribute");
        // An attribute that is itself called 'from' or 'to' is not an end of the edge.
        keys = Array.FindAll(keys, key => Heading.Of(key).Key is not ("from" or "to"));
        Row header = new(0, ["from", "to", .. keys]);
        return EdgeListReader.Read(Table.FromRows(input.File, header, edges.Select(edge => edge.ToRow(keys))), input);
    }

    private static bool IsData(string line) => line.Trim() is not ("" or ['#', ..] or "\u001A");

    private static IEnumerable<Edge> ReadEdges(InputFile file)
    {
        using TextReader text = file.OpenText();
        for (int line = 1; text.ReadLine() is { } content; line++)
        {
            if (!IsData(content))
                continue;
            Match edge = EdgePattern().Match(content.Trim());
            if (!edge.Success)
            {
                throw file.Error(
                    line,
                    $"{Spelling.Quote(content)} is not two names and a dictionary, as the first line is.",
                    "Use names without spaces, or save the graph with write_graphml.");
            }
            string from = edge.Groups["from"].Value;
            yield return new Edge(line, from, edge.Groups["to"].Value, Attributes(edge.Groups["data"].Value));
        }
    }

    private static Dictionary<string, string> Attributes(string dictionary)
    {
        Dictionary<string, string> attributes = [];
        foreach (Match member in MemberPattern().Matches(dictionary))
        {
            string value = member.Groups["value"].Value.Trim();
            // NumPy 2 prints its numbers as np.float64(30.0).
            if (value.StartsWith("np.", StringComparison.Ordinal))
                value = value[(value.IndexOf('(') + 1)..].TrimEnd(')');
            attributes[member.Groups["key"].Value[1..^1]] = value == "None" ? "" : value.Trim('\'', '"');
        }
        return attributes;
    }

    [GeneratedRegex($$"""^(?<from>{{Node}}) [\s,;]+ (?<to>{{Node}}) [\s,;]+ \{(?<data>.*)\}$""", Options)]
    private static partial Regex EdgePattern();

    // A nested dictionary is one value, so that its keys are not taken for the edge's.
    [GeneratedRegex($$"""(?<key>{{Quoted}}) \s*:\s* (?<value>{{Quoted}} | \{[^{}]*\} | [^,]*)""", Options)]
    private static partial Regex MemberPattern();

    private sealed record Edge(int Line, string From, string To, Dictionary<string, string> Attributes)
    {
        public Row ToRow(string[] keys) =>
            new(Line, [From, To, .. keys.Select(key => Attributes.GetValueOrDefault(key, ""))]);
    }
}
