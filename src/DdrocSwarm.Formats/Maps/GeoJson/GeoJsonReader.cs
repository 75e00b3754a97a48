namespace DdrocSwarm.Formats;

/// <summary>Tells a Nav2 route graph from plain lines, and reads it.</summary>
internal static class GeoJsonReader
{
    public static bool Recognises(MapInput input) => Recognises(input.JsonKeys);

    public static bool Recognises(HashSet<string> keys) =>
        keys.Contains("features") || (keys.Contains("type") && keys.Overlaps(["geometry", "coordinates"]));

    public static MapBuilder Read(MapInput input)
    {
        using JsonFile json = new(input.File);
        JsonMembers root = json.Root.Members();
        // A file may also be one feature, or one geometry.
        JsonField[] fields = root.Optional("features")?.Items() ?? [json.Root];
        GeoJsonFeature[] features = Array.ConvertAll(fields, field => new GeoJsonFeature(field));
        if (features.Any(feature => feature.NamesItsEnds))
            return new RouteGraphReader(input).Read(features);
        if (!features.Any(feature => feature.IsLine))
        {
            throw input.File.Error(
                "The GeoJSON has no lines, and no edges with a 'startid' and an 'endid'.",
                "Draw the ways that the robot may take as lines; points and polygons alone make no map.");
        }
        return GeoJsonLinesReader.Read(features, CrsName(root), input);
    }

    private static string? CrsName(JsonMembers root) =>
        root.Optional("crs")?.Members().Optional("properties")?.Members().Optional("name")?.Word();
}
