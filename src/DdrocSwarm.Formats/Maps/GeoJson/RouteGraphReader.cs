using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>Reads a Nav2 route graph. Its coordinates are metres by default, whatever <c>crs</c> says.</summary>
internal sealed class RouteGraphReader(MapInput input)
{
    private const string Layout =
        "A Nav2 route graph has points with an 'id', and edges with a 'startid' and an 'endid'.";

    private const string DefaultFrame = "map";

    private static readonly string[] UsedProperties = ["id", "startid", "endid", "frame", "name", "metadata"];
    private static readonly string[] UsedMetadata = ["abs_time_taken", "abs_speed_limit", "speed_limit", "name"];

    private readonly MapBuilder _builder = new()
    {
        Measure = Measure.Metres,
        Geographic = input.Options.Coordinates == CoordinateUnit.Degrees,
        DegreesRemedy = "use --coordinates degrees",
    };

    private readonly SortedSet<string> _frames = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _unused = new(StringComparer.Ordinal);
    private int _timed;
    private int _slowed;
    private int _fractions;

    public MapBuilder Read(GeoJsonFeature[] features)
    {
        List<JsonMembers> edges = [];
        foreach (GeoJsonFeature feature in features)
        {
            // The geometry decides first, as Nav2's export script gives points a startid too.
            if (feature.IsPoint && feature.Id is { } id)
                id.Locate(() => AddNode(NameOf(id), feature));
            else if (feature.NamesItsEnds)
                edges.Add(feature.Properties!);
            else if (feature.IsArea)
                continue;
            else
                throw feature.Field.Error("This feature is neither a point with an id nor an edge.", Layout);
            CollectUnused(feature.Properties, UsedProperties);
            CollectUnused(MetadataOf(feature.Properties), UsedMetadata);
        }
        foreach (JsonMembers edge in edges)
            AddEdge(edge);
        NoteAssumptions();
        return _builder;
    }

    private static string NameOf(JsonField id) => Spelling.WithoutPointZero(id.Word());

    private static JsonMembers? MetadataOf(JsonMembers? properties) =>
        properties?.Optional("metadata") is { Kind: JsonValueKind.Object } metadata ? metadata.Members() : null;

    // Nav2 takes a value that is not above 0 as absent.
    private static double? Positive(JsonMembers? metadata, string key)
    {
        if (metadata?.Optional(key) is not { } field)
            return null;
        double value = Numeral.Invariant(field.Word()) ?? throw field.Expected("a finite number");
        return value > 0 ? value : null;
    }

    private void AddNode(string name, GeoJsonFeature point)
    {
        JsonField? label = point.Property("name") ?? MetadataOf(point.Properties)?.Optional("name");
        if (_builder.Geographic)
            Geodesy.RequireDegrees([point.Point()]);
        _builder.Add(name, point.Point(), label is { Kind: JsonValueKind.String } text ? text.String() : null);
        _frames.Add(point.Property("frame")?.Word() ?? DefaultFrame);
    }

    private void AddEdge(JsonMembers properties)
    {
        JsonField start = properties["startid"];
        JsonField end = properties["endid"];
        int from = start.Locate(() => _builder.Listed(NameOf(start)));
        int to = end.Locate(() => _builder.Listed(NameOf(end)));
        JsonMembers? metadata = MetadataOf(properties);
        if (Positive(metadata, "abs_time_taken") is { } seconds)
        {
            _timed++;
            start.Locate(() => _builder.TimedLink(from, to, seconds, twoWay: false));
            return;
        }
        double limit = SpeedLimit(metadata);
        _slowed += limit < input.Options.Speed ? 1 : 0;
        double metres = _builder.Distance(from, to).GetValueOrDefault();
        start.Locate(() => _builder.Link(from, to, metres, twoWay: false, limit));
    }

    private double SpeedLimit(JsonMembers? metadata)
    {
        double limit = Positive(metadata, "abs_speed_limit") ?? double.PositiveInfinity;
        if (Positive(metadata, "speed_limit") is not { } relative)
            return limit;
        // Nav2's AdjustSpeedLimit reads a percentage and its DistanceScorer a fraction. Nobody means 1% or less.
        bool isFraction = relative <= 1;
        _fractions += isFraction ? 1 : 0;
        return Math.Min(limit, input.Options.Speed * (isFraction ? relative : relative / 100));
    }

    private void CollectUnused(JsonMembers? members, string[] used)
    {
        foreach (JsonField member in members?.All ?? [])
        {
            if (member.Kind != JsonValueKind.Null && !used.Contains(member.Key))
                _unused.Add(member.Key);
        }
    }

    private void NoteAssumptions()
    {
        if (input.Options.Directed)
            input.Notes.Add("--directed has no effect on a route graph, whose edges are one-way as it is.");
        if (_timed > 0)
            input.Notes.Add($"Used abs_time_taken as the time of {Spelling.Count(_timed, "edge")}, at any speed.");
        if (_slowed > 0)
        {
            input.Notes.Add($"Speed limits slow {Spelling.Count(_slowed, "edge")}: "
                + "abs_speed_limit is in metres a second, and speed_limit is a percentage of --speed.");
        }
        if (_fractions > 0)
        {
            input.Notes.Add($"A speed_limit of 1 or less, on {Spelling.Count(_fractions, "edge")}, was read as a "
                + "fraction. Nav2's DistanceScorer does so, but its AdjustSpeedLimit reads a percentage.");
        }
        if (_frames.Count > 1)
        {
            input.Notes.Add($"The points are in more than one frame, {Text.Some(_frames)}, and were read as if in "
                + "one. Unless the frames coincide, lengths between them are wrong: transform the points first.");
        }
        else if (_frames.Count == 1 && _frames.Min != DefaultFrame)
        {
            input.Notes.Add($"The positions are in the frame {Text.Some(_frames)}, and not in '{DefaultFrame}'.");
        }
        string effect = _unused.Contains("cost") ? "A cost is a score for routing; abs_time_taken gives a time." : "";
        UnusedData.Note("Properties", _unused, input, effect);
    }
}
