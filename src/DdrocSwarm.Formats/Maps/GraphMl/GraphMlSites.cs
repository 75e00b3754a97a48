using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Makes sites of GraphML's nodes: their names, labels and positions.</summary>
internal static class GraphMlSites
{
    /// <summary>Adds the sites, and returns the index of each under its node's id.</summary>
    public static Dictionary<string, int> Add(GraphMlDocument graph, MapBuilder builder, MapInput input)
    {
        HashSet<string> linked = [.. graph.Edges.SelectMany(edge => new[] { edge.Source, edge.Target })];
        GraphMlNode[] nodes = [.. graph.Nodes.Where(node => !node.IsGroup || linked.Contains(node.Id))];
        bool isPlanar = FindKey(graph, "x") is not null;
        string? east = isPlanar ? FindKey(graph, "x") : FindKey(graph, "lon") ?? FindKey(graph, "longitude");
        string? north = isPlanar ? FindKey(graph, "y") : FindKey(graph, "lat") ?? FindKey(graph, "latitude");
        builder.Geographic = isPlanar ? Geodesy.IsDegrees(graph.Crs) : east is not null;
        string? nameKey = FindKey(graph, "name");
        string? labelKey = FindKey(graph, "label");
        string?[] labels = [.. nodes.Select(node => node.Caption ?? node[nameKey] ?? node[labelKey]).Select(OneLine)];
        bool namedByLabels = LabelsAreNames(nodes, labels, input.Notes);

        Dictionary<string, int> sites = [];
        foreach ((int site, GraphMlNode node) in nodes.Index())
        {
            if (!sites.TryAdd(node.Id, site))
            {
                throw input.File.Error(
                    node.Line,
                    $"The node {Spelling.Quote(node.Id)} is listed twice.",
                    "Give every node an id of its own.");
            }
            string name = namedByLabels ? labels[site]! : node.Id;
            Position? position = PositionOf(node[east], node[north]) ?? node.Centre;
            Errors.At(() => input.File.Line(node.Line), () => builder.Add(name, position, labels[site]));
        }
        string?[] used = [east, north, nameKey, labelKey];
        UnusedData.Note("Node keys", graph.NodeKeys.Where(key => !used.Contains(key)), input);
        return sites;
    }

    // Of 'x' and 'X' the lower-case one wins.
    private static string? FindKey(GraphMlDocument graph, string key) =>
        graph.NodeKeys.Contains(key) ? key : graph.NodeKeys.FirstOrDefault(name => Spelling.Key(name) == key);

    private static string? OneLine(string? label) => label?.ReplaceLineEndings(" ");

    private static Position? PositionOf(string? east, string? north) =>
        Numeral.Invariant(east) is { } x && Numeral.Invariant(north) is { } y ? new Position(x, y) : null;

    // yEd and igraph number their nodes n0, n1, ... and keep the names that people know elsewhere.
    private static bool LabelsAreNames(GraphMlNode[] nodes, string?[] labels, ICollection<string> notes)
    {
        bool numbered = nodes.All(node => node.Id is ['n', >= '0' and <= '9', ..]);
        string[] names = [.. labels.Where((_, site) => numbered || nodes[site].Caption is not null).OfType<string>()];
        if (names.Select(Spelling.Composed).Distinct().Count() == nodes.Length)
            return true;
        if (names.Length > 0)
            notes.Add("The sites are named by their ids, as some nodes have no label or share one.");
        return false;
    }
}
