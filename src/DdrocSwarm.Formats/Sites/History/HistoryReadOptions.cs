namespace DdrocSwarm.Formats;

/// <summary>What a history's file does not say for itself.</summary>
public sealed record HistoryReadOptions
{
    /// <summary>
    /// The heading or the number, from 1, of the column that counts incidents, or <c>none</c> if each row is one.
    /// By default it is the column with a heading such as <c>count</c>.
    /// </summary>
    public string? CountColumn { get; init; }

    /// <summary>Whether incidents that are not on the map are left out with a note, and not refused.</summary>
    public bool SkipUnknown { get; init; }

    /// <summary>
    /// How many metres from the nearest site an incident's coordinates may lie and still be on the map.
    /// By default it is the straight length of the longest link, and at least 50 on a map in degrees.
    /// </summary>
    public double? MatchDistance { get; init; }
}
