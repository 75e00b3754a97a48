namespace DdrocSwarm.Formats;

/// <summary>Decides which ways an edge leads, from its graph, its arrowheads and a key such as <c>oneway</c>.</summary>
internal sealed class GraphMlDirections
{
    private readonly GraphMlDocument _graph;
    private readonly DirectionHeading? _heading;

    // The ends of the directed edges that are not marked as one-way.
    private readonly HashSet<(string Source, string Target)> _notOneWay;

    public GraphMlDirections(GraphMlDocument graph)
    {
        _graph = graph;
        _heading = DirectionHeading.Best(graph.EdgeKeys, key => graph.Edges.Select(edge => edge[key] ?? ""));
        IEnumerable<GraphMlEdge> edges = graph.Edges.Where(edge => Marked(edge) is null or Direction.Both);
        _notOneWay = _heading is null ? [] : [.. edges.Select(edge => (edge.Source, edge.Target))];
    }

    /// <summary>The key that was read, if any.</summary>
    public string? Key => _heading?.Written;

    public Direction Of(GraphMlEdge edge)
    {
        if (!edge.IsDirected || IsDrawnTwoWay(edge) || IsListedOnce(edge))
            return Direction.Both;
        // OSMnx has turned the edges of a way with oneway=-1 round already.
        bool isMarkedBackward = Marked(edge) == Direction.Backward && !_graph.IsFromOsmnx;
        return edge.Arrows == Direction.Backward || isMarkedBackward ? Direction.Backward : Direction.Forward;
    }

    public void Note(ICollection<string> notes)
    {
        Note(IsDrawnTwoWay, edges => $"Took {edges} drawn with no arrow, or with one at each end, as two-way.");
        Note(
            edge => edge.IsDirected && edge.Arrows == Direction.Backward,
            edges => $"Turned {edges} round, as the only arrowhead is at the source.");
        Note(IsListedOnce, edges => $"Took {edges} as two-way, as '{Key}' says so and the way back is not listed.");
        Note(
            edge => !edge.IsDirected && Marked(edge) is Direction.Forward or Direction.Backward,
            edges => $"'{Key}' marks {edges} as one-way, but an undirected graph does not keep which way, so every "
                + "edge is two-way. Export the directed graph instead.");

        void Note(Func<GraphMlEdge, bool> applies, Func<string, string> sentence)
        {
            int count = _graph.Edges.Count(applies);
            if (count > 0)
                notes.Add(sentence(Spelling.Count(count, "edge")));
        }
    }

    private static bool IsDrawnTwoWay(GraphMlEdge edge) =>
        edge.IsDirected && edge.Arrows is Direction.None or Direction.Both;

    // OSMnx lists a two-way street twice, but with all_oneway only once, and then leaves out a tag that OSM lacks.
    private bool IsListedOnce(GraphMlEdge edge)
    {
        bool isUntagged = _graph.IsFromOsmnx && _heading is not null && edge[Key] is null;
        bool isTwoWay = Marked(edge) == Direction.Both || isUntagged;
        return edge.IsDirected && isTwoWay && !_notOneWay.Contains((edge.Target, edge.Source));
    }

    private Direction? Marked(GraphMlEdge edge) => edge[Key] is { } value ? _heading!.TryRead(value) : null;
}
