using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>A feature of a GeoJSON file, whose errors have their line.</summary>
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
        _geometry = members.Optional("geometry")?.Members();
        _type = _geometry?.Optional("type")?.String();
    }

    public JsonField Field { get; }

    public JsonMembers? Properties { get; }

    public JsonField? Id { get; }

    public bool IsPoint => _type == "Point";

    public bool IsArea => _type is "Polygon" or "MultiPolygon";

    public JsonField? Property(string key) => Properties?.Optional(key);

    public Position Point() => PositionOf(_geometry!["coordinates"]);

    private static Position PositionOf(JsonField coordinates) => coordinates.Length >= 2
        ? new Position(coordinates[0].Number(), coordinates[1].Number())
        : throw coordinates.Expected("[x, y]");
}
