using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads maps: edge lists, matrices, patrolling_sim graphs, Nav2 route GeoJSON and GraphML.</summary>
public static class MapFile
{
    /// <summary>Reads a map, telling its format from its content. The map need not be connected.</summary>
    /// <param name="path">The file.</param>
    /// <param name="speed">Metres a second, which turns lengths into times.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    /// <exception cref="InputException">The file is missing, is no map, or is ambiguous.</exception>
    public static SiteMap Read(string path, double speed = 1, ICollection<string>? notes = null) => Read(InputFile.Open(path), speed, notes ?? []);

    /// <inheritdoc cref="Read(string, double, ICollection{string})"/>
    /// <param name="path">The file.</param>
    /// <param name="options">The speed, and what else the file does not say for itself.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    public static SiteMap ReadWith(string path, MapReadOptions options, ICollection<string>? notes = null) =>
        Read(InputFile.Open(path), options, notes ?? []);

    internal static SiteMap Read(InputFile file, double speed, ICollection<string> notes) =>
        Read(file, new MapReadOptions { Speed = speed }, notes);

    internal static SiteMap Read(InputFile file, MapReadOptions options, ICollection<string> notes)
    {
        file.NoteEncoding(notes);
        return Errors.At(() => file.Name, () => Draft(file, options, notes).ToMap(options.Speed, notes));
    }

    /// <summary>Whether a JSON file with these outermost keys is a map.</summary>
    internal static bool IsMap(HashSet<string> keys) =>
        !keys.Contains("map") && (keys.Contains("features") || keys.Contains("links") || keys.Contains("nodes"));

    private static MapBuilder Draft(InputFile file, MapReadOptions options, ICollection<string> notes) =>
        file.Head.StartsWith('<') ? GraphMlReader.Read(file, notes)
        : file.IsJsonObject ? ReadJson(file)
        : PatrollingSimReader.Recognises(file) ? PatrollingSimReader.Read(file)
        : MapTable.Read(file, options.Directed, notes);

    private static MapBuilder ReadJson(InputFile file)
    {
        using JsonFile json = new(file);
        JsonMembers root = json.Root.Members();
        if (root.Optional("features") is { } features)
            return RouteGraphReader.Read(features);
        return root.Optional("links") is not null && root.Optional("patrols") is null && root.Optional("nodes") is null
            ? InlineMapReader.Read(json.Root)
            : throw file.Error(
                "This JSON is not a map: it has neither GeoJSON 'features' nor 'sites' and 'links'.", "Give a Nav2 route graph, GraphML or a CSV of links.");
    }
}
