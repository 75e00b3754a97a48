namespace DdrocSwarm.Formats;

/// <summary>Names what a reader passed over, since a time or a direction may hide under an unknown heading.</summary>
internal static class UnusedData
{
    /// <summary>Enough to show every column of most exports.</summary>
    private const int Shown = 12;

    /// <summary>Adds a note if there are any names.</summary>
    /// <param name="what">What they are, in the plural: "Columns".</param>
    /// <param name="names">The headings or keys, with repeats allowed.</param>
    /// <param name="input">The file that has them.</param>
    /// <param name="effect">A sentence on what follows from it.</param>
    public static void Note(string what, IEnumerable<string> names, MapInput input, string effect = "")
    {
        string[] distinct = [.. names.Where(name => name.Length > 0).Distinct()];
        if (distinct.Length == 0)
            return;
        string note = $"{what} of {input.File.ShortName} that were not used: {Text.Some(distinct, Shown)}. {effect}";
        input.Notes.Add(note.TrimEnd());
    }

    /// <summary>The effect of having found no size among them.</summary>
    public static string EffectOn(Measure measure) =>
        measure == Measure.Steps ? "None is headed time or length, so the map is in steps." : "";
}
