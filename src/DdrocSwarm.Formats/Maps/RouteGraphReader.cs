using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a Nav2 route graph. Its coordinates are metres in the robot's map frame, whatever its <c>crs</c> says.</summary>
internal static class RouteGraphReader
{
    private const string Layout = "A Nav2 route graph has points with an 'id', and edges with a 'startid' and an 'endid'.";

    public static MapBuilder Read(JsonField features)
    {
        MapBuilder draft = new() { Measure = Measure.Metres };
        List<(JsonField Start, JsonField End)> edges = [];
        foreach (JsonField feature in features.List(feature => feature))
        {
            JsonMembers members = feature.Members();
            JsonMembers? properties = members.Optional("properties")?.Members(), geometry = members.Optional("geometry")?.Members();
            if (properties is not null && (properties.Optional("startid") ?? properties.Optional("endid")) is not null)
                edges.Add((properties["startid"], properties["endid"]));
            else if (geometry?["type"].String() == "Point" && (properties?.Optional("id") ?? members.Optional("id")) is { } id)
                id.Locate(() => draft.Add(NameOf(id), PositionOf(geometry["coordinates"])));
            else if (geometry?["type"].String() is not ("Polygon" or "MultiPolygon"))
                throw feature.Error("This feature is neither a point with an id nor an edge.", Layout);
        }
        foreach ((JsonField start, JsonField end) in edges)
        {
            int from = start.Locate(() => draft.Listed(NameOf(start))), to = end.Locate(() => draft.Listed(NameOf(end)));
            start.Locate(() => draft.Link(from, to, draft.Distance(from, to).GetValueOrDefault(), twoWay: false));
        }
        return draft;
    }

    private static string NameOf(JsonField id) => Spelling.WithoutPointZero(id.Word());

    private static Position PositionOf(JsonField coordinates) =>
        coordinates.Length >= 2 ? new(coordinates[0].Number(), coordinates[1].Number()) : throw coordinates.Expected("[x, y]");
}
