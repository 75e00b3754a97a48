using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>A feature of a GeoJSON file, or a bare geometry, whose errors have their line.</summary>
internal sealed class GeoJsonFeature
{
    private readonly JsonMembers? _geometry;
    private readonly string? _type;

    public GeoJsonFeature(JsonField field)
    {
        JsonMembers members = field.Members();
        Field = field;
        Properties = members.Optional("properties")?.Members();
        Id = Property("id") ?? members.Optional("id");
        _geometry = members.Optional("coordinates") is null ? members.Optional("geometry")?.Members() : members;
        _type = _geometry?.Optional("type")?.String();
    }

    public JsonField Field { get; }

    public JsonMembers? Properties { get; }

    public JsonField? Id { get; }

    public bool IsPoint => _type == "Point";

    public bool IsLine => _type is "LineString" or "MultiLineString";

    public bool IsArea => _type is "Polygon" or "MultiPolygon";

    /// <summary>Whether it has the properties of an edge in a Nav2 route graph.</summary>
    public bool NamesItsEnds => (Property("startid") ?? Property("endid")) is not null;

    /// <summary>Whether a line has a third coordinate other than 0.</summary>
    public bool HasHeights => LineFields().SelectMany(line => line.Items()).Any(HasHeight);

    public JsonField? Property(string key) => Properties?.Optional(key);

    public Position Point() => PositionOf(_geometry!["coordinates"]);

    public Position[][] Lines() => Array.ConvertAll(LineFields(), line => line.List(PositionOf));

    private static Position PositionOf(JsonField coordinates) => coordinates.Length >= 2
        ? new Position(coordinates[0].Number(), coordinates[1].Number())
        : throw coordinates.Expected("[x, y]");

    private static bool HasHeight(JsonField coordinates) =>
        coordinates.Length > 2 && coordinates[2].Kind == JsonValueKind.Number && coordinates[2].Number() != 0;

    private JsonField[] LineFields() => _type switch
    {
        "LineString" => [_geometry!["coordinates"]],
        "MultiLineString" => _geometry!["coordinates"].Items(),
        _ => [],
    };
}
