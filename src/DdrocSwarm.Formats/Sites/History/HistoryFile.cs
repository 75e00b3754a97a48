using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads past incidents: a log with one a row, or a table of counts, by name or by coordinates.</summary>
public static class HistoryFile
{
    private const string Remedy = "Give a CSV table with a column 'site', or columns 'latitude' and 'longitude'.";

    /// <summary>The number of incidents at each site, for <see cref="Robust.Ball.FromCounts"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="map">The map whose sites the incidents are matched with.</param>
    /// <param name="options">The column of counts, and what to do with places off the map.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    /// <exception cref="InputException">The file is missing or ambiguous, or has places off the map.</exception>
    public static long[] Read(
        string path, SiteMap map, HistoryReadOptions? options = null, ICollection<string>? notes = null) =>
        Read(InputFile.Open(path), map, notes ?? [], removed: null, options);

    internal static long[] Read(
        InputFile file,
        SiteMap map,
        ICollection<string> notes,
        IReadOnlyCollection<string>? removed = null,
        HistoryReadOptions? options = null)
    {
        if (options?.MatchDistance is { } distance && !(distance > 0))
            throw new InputException(Text.Of($"The match distance is {distance}."), "Use a number of metres above 0.");
        SiteNames names = new(map, removed);
        HistoryReadOptions chosen = options ?? new();
        return SiteFile.Read(file, "a history", Remedy, notes, () => HistoryReader.Read(file, names, chosen, notes));
    }
}
