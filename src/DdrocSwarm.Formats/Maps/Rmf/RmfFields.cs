namespace DdrocSwarm.Formats;

/// <summary>Reads the vertices, lanes and parameters that buildings and navigation graphs write alike.</summary>
internal static class RmfFields
{
    private static readonly string[] UsedLaneParameters =
        ["bidirectional", "is_bidirectional", "graph_idx", "speed_limit"];

    /// <summary>A list that may be absent. The traffic editor writes an empty one as <c>{}</c>.</summary>
    public static List<YamlField> ItemsOf(YamlField mapping, string key) =>
        mapping.Optional(key) is { } list && (list.Kind != YamlKind.Mapping || list.Members().Count > 0)
            ? list.Items()
            : [];

    /// <summary>A parameter of a vertex or a lane, whose last item holds them.</summary>
    public static YamlField? Parameter(YamlField owner, string name) =>
        Parameters(owner)?.Optional(name) is { } parameter ? ValueOf(parameter) : null;

    /// <summary>Reads a lane, given the index of the waypoint at each of its level's vertices.</summary>
    public static RmfLane Lane(YamlField lane, int vertices, Func<int, int> waypointAt)
    {
        int from = waypointAt(VertexIndex(lane[0], vertices));
        int to = waypointAt(VertexIndex(lane[1], vertices));
        bool twoWay = (Parameter(lane, "bidirectional") ?? Parameter(lane, "is_bidirectional"))?.Flag() ?? false;
        double limit = Parameter(lane, "speed_limit")?.Number() ?? 0;
        return new RmfLane(from, to, twoWay, limit > 0 ? limit : double.PositiveInfinity, lane);
    }

    public static int VertexIndex(YamlField index, int vertices) => vertices > 0
        ? index.Integer(0, vertices - 1)
        : throw index.Error("This refers to a vertex, and the level has none.", "Save the building again.");

    // A building's vertex is [x, y, z, name], and a navigation graph's [x, y, {name: ...}].
    public static bool IsNavigationVertex(YamlField vertex) => vertex.Length == 3 && Parameters(vertex) is not null;

    public static IEnumerable<string> UnusedParameters(RmfLane lane) => (Parameters(lane.Field)?.Members() ?? [])
        .Where(member => !UsedLaneParameters.Contains(member.Key))
        .Where(member => ValueOf(member) is { Kind: YamlKind.Scalar } value && value.String().Length > 0)
        .Select(member => member.Key);

    private static YamlField? Parameters(YamlField owner) =>
        owner.Length > 0 && owner[owner.Length - 1] is { Kind: YamlKind.Mapping } last ? last : null;

    // A building writes [type, value].
    private static YamlField ValueOf(YamlField parameter) =>
        parameter.Kind == YamlKind.Sequence ? parameter[1] : parameter;
}
