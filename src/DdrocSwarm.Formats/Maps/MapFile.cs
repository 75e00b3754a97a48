using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>
/// Reads maps: tables, GraphML, GeoJSON, OpenStreetMap, Open-RMF, LIF, floor plans and patrolling_sim graphs.
/// </summary>
public static class MapFile
{
    // The outermost keys of JSON graphs, both those that are read and those that are refused by name.
    private static readonly string[] MapKeys = ["links", "nodes", "layouts", "origins", "elements", "arcs"];

    // The first format that recognises a file reads it. Tables have no mark of their own, so they come last.
    private static readonly MapFormat[] Formats =
    [
        new("a workbook", input => input.File.IsWorkbook, Built(TableMapReader.ReadSheet), "--sheet", "--directed"),
        new("GraphML", input => input.XmlRoot == "graphml", Built(GraphMlReader.Read)),
        new("OpenStreetMap", input => input.XmlRoot == "osm", Built(OsmReader.Read), "--network"),
        new("a file of another format", OtherMapFormats.Recognises, input => throw OtherMapFormats.Refusal(input)),
        new("GeoJSON", GeoJsonReader.Recognises, Built(GeoJsonReader.Read), "--coordinates", "--directed"),
        new("a LIF layout", LifReader.Recognises, Built(LifReader.Read), "--vehicle-type", "--lift-time"),
        new("an Open-RMF map", RmfReader.Recognises, Built(RmfReader.Read), "--graph", "--lift-time"),
        new("a JSON map", input => input.File.IsJsonObject, Built(ReadJsonMap)),
        new("a floor plan", FloorPlanReader.Recognises, Built(FloorPlanReader.Read), FloorPlanReader.Options),
        new("a patrolling_sim graph", PatrollingSimReader.Recognises, Built(PatrollingSimReader.Read)),
        new("an edge list", NetworkXEdgeListReader.Recognises, Built(NetworkXEdgeListReader.Read), "--directed"),
        new("a table in text", _ => true, Built(TableMapReader.Read), "--directed"),
    ];

    /// <summary>Reads a map, telling its format from its content. The map need not be connected.</summary>
    /// <param name="path">The file.</param>
    /// <param name="speed">Metres a second, which turns lengths into times.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    /// <exception cref="InputException">The file is missing, is no map, or is ambiguous.</exception>
    public static SiteMap Read(string path, double speed = 1, ICollection<string>? notes = null) =>
        ReadWith(path, new MapReadOptions { Speed = speed }, notes);

    /// <inheritdoc cref="Read(string, double, ICollection{string})"/>
    /// <param name="path">The file.</param>
    /// <param name="options">The speed, and what else the file does not say for itself.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    public static SiteMap ReadWith(string path, MapReadOptions options, ICollection<string>? notes = null) =>
        Read(InputFile.Open(path), options, notes ?? []);

    /// <summary>
    /// Writes a map as JSON that a person can edit and that reads back the same, creating its folder. An earlier file
    /// is replaced in one step, or not at all.
    /// </summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void Write(SiteMap map, string path) =>
        AtomicFile.Write(path, stream => stream.Write(InlineMapWriter.ToBytes(map)));

    internal static SiteMap Read(InputFile file, double speed, ICollection<string> notes) =>
        Read(file, new MapReadOptions { Speed = speed }, notes);

    internal static SiteMap Read(InputFile file, MapReadOptions options, ICollection<string> notes) =>
        Errors.At(() => file.Name, () => Read(new MapInput(file, options, notes)));

    /// <summary>Whether a JSON file with these outermost keys is a map, and not a scenario.</summary>
    internal static bool IsMap(HashSet<string> keys) =>
        !keys.Contains("map") && (keys.Overlaps(MapKeys) || GeoJsonReader.Recognises(keys));

    private static SiteMap Read(MapInput input)
    {
        MapReadOptions.CheckSpeed(input.Options.Speed);
        input.File.NoteEncoding(input.Notes);
        MapFormat format = Formats.First(format => format.Recognises(input));
        input.Options.NoteUnused(format.Name, format.Options, input.Notes);
        return format.Read(input);
    }

    private static Func<MapInput, SiteMap> Built(Func<MapInput, MapBuilder> read) =>
        input => read(input).ToMap(input.Options.Speed, input.Notes);

    private static MapBuilder ReadJsonMap(MapInput input)
    {
        using JsonFile json = new(input.File);
        if (input.JsonKeys.Contains("links"))
            return InlineMapReader.Read(json.Root);
        throw input.File.Error(
            "This JSON is not a map: it has no GeoJSON 'features', LIF 'layouts', or 'sites' and 'links'.",
            "Give one of those, GraphML or a CSV of links.");
    }
}
