namespace DdrocSwarm.Formats;

/// <summary>A number under a name that has yet to be matched with a site, and where it was written.</summary>
internal sealed record NamedValue(string Name, double Value, string Place)
{
    /// <summary>Each site's value, or null where it has none. Unknown and repeated names are refused.</summary>
    /// <param name="entries">The values.</param>
    /// <param name="names">The map's names.</param>
    /// <param name="what">What a value is, such as "weight".</param>
    /// <param name="source">Where they come from, for notes.</param>
    /// <param name="notes">Hears how the names were matched.</param>
    public static double?[] BySite(
        IEnumerable<NamedValue> entries, SiteNames names, string what, string source, ICollection<string> notes)
    {
        double?[] values = new double?[names.Map.Count];
        foreach (NamedValue entry in entries)
        {
            if (names.Find(entry.Name, () => entry.Place) is not { } site)
                continue;
            if (values[site] is not null)
                throw new InputException($"'{entry.Name}' has a {what} already.", "List each site once.", entry.Place);
            values[site] = entry.Value;
        }
        names.Report(source, what, notes);
        return values;
    }
}
