using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Makes a map of GraphML from OSMnx, NetworkX, igraph or yEd.</summary>
internal static class GraphMlReader
{
    public static MapBuilder Read(InputFile file, ICollection<string> notes)
    {
        GraphMlScanner graph = GraphMlScanner.Scan(file);
        HashSet<string> linked = graph.Nodes.Any(node => node.IsGroup) ? [.. graph.Edges.SelectMany(edge => new[] { edge.Id, edge.Target! })] : [];
        GraphMlElement[] nodes = [.. graph.Nodes.Where(node => !node.IsGroup || linked.Contains(node.Id))];
        string[] names = Names(nodes, notes);
        string? size = SizeData(file, graph.Edges, notes);
        (string east, string north) = nodes.Any(node => node["x"] is not null) ? ("x", "y")
            : nodes.Any(node => node["lon"] is not null) ? ("lon", "lat")
            : ("longitude", "latitude");
        MapBuilder draft = new()
        {
            Measure = size is null ? Measure.Steps : size is "length" or "distance" ? Measure.Metres : Measure.Seconds,
            Geographic = east == "x" ? IsDegrees(graph.Crs) : nodes.Any(node => node[east] is not null),
        };
        Dictionary<string, int> sites = [];
        foreach ((int site, GraphMlElement node) in nodes.Index())
        {
            if (!sites.TryAdd(node.Id, site))
                throw file.Error(node.Line, $"The node {Spelling.Quote(node.Id)} is listed twice.", "Give every node an id of its own.");
            Position? position = (Numeral.Invariant(node[east]), Numeral.Invariant(node[north])) is ({ } x, { } y) ? new Position(x, y) : node.Centre;
            Errors.At(() => file.Line(node.Line), () => draft.Add(names[site], position));
        }
        foreach (GraphMlElement edge in graph.Edges)
        {
            Errors.At(
                () => file.Line(edge.Line), () => draft.Link(Site(edge.Id), Site(edge.Target!), size is null ? 1 : Number(edge[size]!, size), edge.TwoWay));
        }
        if (graph.DrawnTwoWay > 0)
            notes.Add($"Took {Spelling.Count(graph.DrawnTwoWay, "edge")} drawn with no arrow, or with one at each end, as two-way.");
        return draft;

        int Site(string id) => sites.TryGetValue(id, out int site)
            ? site
            : throw new InputException($"An edge ends at {Spelling.Quote(id)}, which is not among the nodes.", "Add that node, or remove the edge.");
    }

    // yEd and igraph number their nodes n0, n1, ... and keep the names that people know elsewhere.
    private static string[] Names(GraphMlElement[] nodes, ICollection<string> notes)
    {
        bool numbered = nodes.All(node => node.Id is ['n', >= '0' and <= '9', ..]);
        string[] labels = [.. nodes.Select(node => node.Caption ?? (numbered ? node["name"] ?? node["label"] : null)).OfType<string>()
            .Select(label => label.ReplaceLineEndings(" "))];
        if (labels.Select(Spelling.Composed).Distinct().Count() == nodes.Length)
            return labels;
        if (labels.Length > 0)
            notes.Add("The sites are named by their ids, as some nodes have no label or share one.");
        return Array.ConvertAll(nodes, node => node.Id);
    }

    private static string? SizeData(InputFile file, List<GraphMlElement> edges, ICollection<string> notes)
    {
        string[] given = [.. GraphMlElement.EdgeData.Where(name => edges.Any(edge => edge[name] is not null))];
        string? complete = given.FirstOrDefault(name => edges.All(edge => edge[name] is not null));
        if (given.Length == 0 || complete == given[0])
            return complete;
        GraphMlElement bare = edges.First(edge => edge[given[0]] is null);
        string lack = $"The edge from {Spelling.Quote(bare.Id)} to {Spelling.Quote(bare.Target!)} has no {Shown(given[0])}, though others do";
        notes.Add($"{lack}, so the {complete} of every edge was used.");
        return complete ?? throw file.Error(bare.Line, $"{lack}.", "Give it to every edge, or give its key a default.");
    }

    private static double Number(string text, string name) =>
        Numeral.Invariant(text) ?? (Numeral.Of(text) is { IsAmbiguous: false } numeral ? numeral.WithComma : null)
        ?? throw new InputException(
            $"The {Shown(name)} {Spelling.Quote(text)} is not a finite number.", "Write one number, with a decimal point and no grouping.");

    private static string Shown(string name) => name == "traveltime" ? "travel_time" : name;

    private static bool IsDegrees(string crs) =>
        Spelling.Key(crs) is "epsg4326" or "initepsg4326" or "wgs84" or "ogccrs84" || crs.Contains("longlat", StringComparison.Ordinal);
}
