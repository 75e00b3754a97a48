using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads VDMA's Layout Interchange Format. Sites keep their node ids, which vehicles know them by.</summary>
internal sealed class LifReader(MapInput input)
{
    private const string OnNodes = "vehicleTypeNodeProperties";
    private const string OnEdges = "vehicleTypeEdgeProperties";

    private static readonly string[] UsedProperties = ["vehicleTypeId", "maxSpeed", "trajectory", "loadRestriction"];

    private readonly MapBuilder _builder = new() { Measure = Measure.Metres };
    private readonly List<string?> _levels = [];
    private readonly HashSet<string> _closedNodes = [];
    private readonly SortedSet<string> _vehicleTypes = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _unused = new(StringComparer.Ordinal);
    private int _closedEdges;
    private int _invalidTrajectories;
    private int _rides;

    public static bool Recognises(MapInput input) => input.JsonKeys.Contains("layouts");

    public static MapBuilder Read(MapInput input)
    {
        using JsonFile json = new(input.File);
        JsonMembers[] layouts = json.Root.Members()["layouts"].List(layout => layout.Members());
        LifReader reader = new(input);
        // An edge may end in a later layout, so all nodes come first.
        foreach (JsonMembers layout in layouts)
        {
            foreach (JsonField node in ItemsOf(layout, "nodes"))
                node.Locate(() => reader.AddNode(node.Members(), layout));
        }
        foreach (JsonField edge in layouts.SelectMany(layout => ItemsOf(layout, "edges")))
            edge.Locate(() => reader.AddEdge(edge.Members()));
        reader.NoteAssumptions();
        return reader._builder;
    }

    private static JsonField[] ItemsOf(JsonMembers owner, string key) => owner.Optional(key)?.Items() ?? [];

    // Some exporters put numbers in quotes.
    private static double Number(JsonField field) =>
        Numeral.Invariant(field.Word()) ?? throw field.Expected("a finite number");

    // A patrolling vehicle carries no load.
    private static bool AllowsUnloaded(JsonMembers properties) =>
        properties.Optional("loadRestriction")?.Members().Optional("unloaded")?.Kind != JsonValueKind.False;

    private static double SpeedLimit(JsonMembers properties)
    {
        double limit = properties.Optional("maxSpeed") is { } field ? Number(field) : 0;
        return limit > 0 ? limit : double.PositiveInfinity;
    }

    private static ControlPoint ReadControlPoint(JsonField field)
    {
        JsonMembers point = field.Members();
        double weight = point.Optional("weight") is { } given ? Number(given) : 1;
        return new ControlPoint(Number(point["x"]), Number(point["y"]), weight);
    }

    private void AddNode(JsonMembers node, JsonMembers layout)
    {
        string id = node["nodeId"].Word();
        if (UsableProperties(node, OnNodes) is null)
        {
            _closedNodes.Add(id);
            return;
        }
        JsonMembers place = node["nodePosition"].Members();
        Position position = new(Number(place["x"]), Number(place["y"]));
        string? level = (layout.Optional("layoutLevelId") ?? node.Optional("mapId"))?.Word();
        _builder.Add(id, position, node.Optional("nodeName")?.Word(), level);
        _levels.Add(level);
    }

    private void AddEdge(JsonMembers edge)
    {
        string start = edge["startNodeId"].Word();
        string end = edge["endNodeId"].Word();
        JsonMembers[]? usable = UsableProperties(edge, OnEdges);
        if (usable is null || _closedNodes.Contains(start) || _closedNodes.Contains(end))
        {
            _closedEdges++;
            return;
        }
        int from = _builder.Listed(start);
        int to = _builder.Listed(end);
        // Where no type is chosen, the longest path and the lowest limit hold for every type.
        double metres = usable.Select(PathLength).Append(_builder.Distance(from, to).GetValueOrDefault()).Max();
        double limit = usable.Select(SpeedLimit).Append(input.Options.Speed).Min();
        if (_levels[from] == _levels[to])
        {
            _builder.Link(from, to, metres, twoWay: false, limit);
            return;
        }
        _builder.TimedLink(from, to, Math.Max(input.Options.RideTime, metres / limit), twoWay: false);
        _rides++;
    }

    // The properties for the chosen type, or for all types; null if the node or edge is closed to them.
    private JsonMembers[]? UsableProperties(JsonMembers owner, string key)
    {
        JsonMembers[] all = Array.ConvertAll(ItemsOf(owner, key), item => item.Members());
        _vehicleTypes.UnionWith(all.Select(properties => properties["vehicleTypeId"].Word()));
        JsonMembers[] usable = Array.FindAll(all, properties => IsChosen(properties) && AllowsUnloaded(properties));
        IEnumerable<string> keys = usable.SelectMany(properties => properties.All).Select(member => member.Key);
        _unused.UnionWith(keys.Except(UsedProperties));
        return all.Length > 0 && usable.Length == 0 ? null : usable;

        bool IsChosen(JsonMembers properties) =>
            input.Options.VehicleType is not { } chosen || properties["vehicleTypeId"].Word() == chosen;
    }

    private double PathLength(JsonMembers properties)
    {
        if (properties.Optional("trajectory")?.Members() is not { } trajectory)
            return 0;
        int degree = trajectory.Optional("degree") is { } given ? (int)Number(given) : 1;
        double[] knots = Array.ConvertAll(ItemsOf(trajectory, "knotVector"), Number);
        ControlPoint[] points = Array.ConvertAll(ItemsOf(trajectory, "controlPoints"), ReadControlPoint);
        NurbsCurve curve = new(degree, knots, points);
        if (curve.IsValid)
            return curve.Length();
        _invalidTrajectories++;
        return curve.PolygonLength();
    }

    private void NoteAssumptions()
    {
        string? chosen = input.Options.VehicleType;
        if (chosen is not null && !_vehicleTypes.Contains(chosen))
        {
            throw new InputException(
                $"The layout has no vehicle type {Spelling.Quote(chosen)}.",
                _vehicleTypes.Count > 0 ? $"Use one of {Text.Some(_vehicleTypes, most: 12)}." : "Leave it out.");
        }
        if (chosen is null && _vehicleTypes.Count > 1)
        {
            input.Notes.Add($"The map has the nodes and edges of all vehicle types, {Text.Some(_vehicleTypes)}, "
                + "so one vehicle may not be able to drive it. Choose one with --vehicle-type.");
        }
        if (_closedNodes.Count + _closedEdges > 0)
        {
            input.Notes.Add($"Left out {Spelling.Count(_closedNodes.Count, "node")} and "
                + $"{Spelling.Count(_closedEdges, "edge")} that are for other vehicle types, or only for loaded ones.");
        }
        if (_invalidTrajectories > 0)
        {
            input.Notes.Add($"On {Spelling.Count(_invalidTrajectories, "edge")} the trajectory's degree, knots and "
                + "control points do not fit together, so its length is that of the lines between the points.");
        }
        input.Options.NoteRides(_rides > 0 ? "An edge between levels, unless it is longer," : null, input.Notes);
        UnusedData.Note("Properties", _unused, input, "They add no time.");
    }
}
