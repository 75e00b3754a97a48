using System.Numerics;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.RmfFields;

namespace DdrocSwarm.Formats;

/// <summary>Takes one fleet's graph out of a <c>.building.yaml</c>, as Open-RMF's own generator does.</summary>
internal sealed class RmfBuilding(YamlField root, MapInput input)
{
    private readonly RmfFrames _frames = new(root, input.Notes);

    public bool Geographic => _frames.Geographic;

    public RmfLevel[] Levels()
    {
        List<YamlField> levels = root["levels"].Members();
        int graph = ChooseGraph([.. levels.SelectMany(level => ItemsOf(level, "lanes")).Select(GraphOf)]);
        return [.. levels.Select(level => Level(level, graph))];
    }

    private static int GraphOf(YamlField lane) => Parameter(lane, "graph_idx")?.Integer(0, int.MaxValue) ?? 0;

    private int ChooseGraph(int[] graphOfLane)
    {
        if (graphOfLane.Length == 0)
            throw input.File.Error("The building has no lanes.", "Draw the fleet's lanes in the traffic editor.");
        KeyValuePair<int, int>[] graphs = [.. graphOfLane.CountBy(graph => graph).OrderBy(graph => graph.Key)];
        string listed = string.Join(", ", graphs.Select(Describe));
        int chosen = input.Options.Graph ?? graphs[0].Key;
        if (!graphOfLane.Contains(chosen))
            throw input.File.Error(Text.Of($"The building has no lane in graph {chosen}."), $"Use --graph {listed}.");
        if (graphs.Length > 1 && input.Options.Graph is null)
            input.Notes.Add(Text.Of($"Used the lanes of graph {chosen}. --graph chooses among {listed}."));
        return chosen;

        static string Describe(KeyValuePair<int, int> graph) =>
            Text.Of($"{graph.Key} ({Spelling.Count(graph.Value, "lane")})");
    }

    // Waypoints are numbered as the lanes come to them, so that sites have the same names as in the generated graph.
    private RmfLevel Level(YamlField level, int graph)
    {
        List<YamlField> vertices = ItemsOf(level, "vertices");
        OrderedDictionary<int, RmfWaypoint> waypoints = [];
        List<RmfLane> lanes = [];
        foreach (YamlField lane in ItemsOf(level, "lanes").Where(lane => GraphOf(lane) == graph))
            lanes.Add(Lane(lane, vertices.Count, WaypointAt));
        return new RmfLevel(level.Key, [.. waypoints.Values], [.. lanes]);

        int WaypointAt(int vertex)
        {
            if (!waypoints.ContainsKey(vertex))
                waypoints[vertex] = Waypoint(vertices[vertex], level.Key);
            return waypoints.IndexOf(vertex);
        }
    }

    private RmfWaypoint Waypoint(YamlField vertex, string level)
    {
        Complex point = _frames.Place(level, vertex[0], vertex[1]);
        string name = vertex.Length > 3 && vertex[3].Kind == YamlKind.Scalar ? vertex[3].String() : "";
        string? marked = Parameter(vertex, "lift_cabin")?.String();
        List<YamlField> lifts = root.Optional("lifts") is { Kind: YamlKind.Mapping } all ? all.Members() : [];
        IEnumerable<string> holding = lifts
            .Where(lift => StopsAt(lift, level) && (lift.Key == marked || CabinHolds(lift, point)))
            .Select(lift => lift.Key);
        return new RmfWaypoint(name, new Position(point.Real, point.Imaginary), holding.FirstOrDefault());
    }

    private static bool StopsAt(YamlField lift, string level) =>
        lift.Optional("level_doors") is { Kind: YamlKind.Mapping } doors && doors.Optional(level) is not null;

    private bool CabinHolds(YamlField lift, Complex point)
    {
        if (Geographic)
            return false;
        string level = lift.Optional("reference_floor_name")?.String() ?? _frames.ReferenceLevel;
        double yaw = (lift.Optional("yaw")?.Number() ?? 0) + _frames.Rotation(level);
        Complex inCabin = (point - _frames.Place(level, lift["x"], lift["y"])) / Complex.FromPolarCoordinates(1, yaw);
        return Math.Abs(inCabin.Real) <= lift["width"].Number() / 2
            && Math.Abs(inCabin.Imaginary) <= lift["depth"].Number() / 2;
    }
}
