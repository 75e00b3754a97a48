using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a time for some of the sites, such as how long an intruder needs at each.</summary>
/// <param name="Name">What the times are, which may also head their column: "attack".</param>
/// <param name="AllowsZero">Whether a time may be 0.</param>
internal sealed record SiteTimesFile(string Name, bool AllowsZero)
{
    public static SiteTimesFile Attack { get; } = new("attack", AllowsZero: false);

    public static SiteTimesFile Limit { get; } = new("limit", AllowsZero: false);

    public static SiteTimesFile Dwell { get; } = new("dwell", AllowsZero: true);

    /// <summary>The seconds at each site, or null at one that is left out or blank.</summary>
    /// <param name="file">The file.</param>
    /// <param name="map">The map.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    /// <param name="removed">Sites that were left out of the map, which the file may still name.</param>
    public double?[] Read(
        InputFile file, SiteMap map, ICollection<string> notes, IReadOnlyCollection<string>? removed = null)
    {
        SiteNames names = new(map, removed);
        const string remedy = "Give a CSV table with the header site,time.";
        return SiteFile.Read(file, $"a table of {Name} times", remedy, notes, ReadTimes);

        double?[] ReadTimes()
        {
            if (!file.IsJsonObject)
                return Arrange(FromTable(SiteTable.Open(file, names, notes), notes), names, file, notes);
            using JsonFile json = new(file);
            return Arrange(FromJson(json.Root), names, file, notes);
        }
    }

    /// <summary>An object of names and times, each a number of seconds or text with a unit.</summary>
    public static NamedValue[] FromJson(JsonField times)
    {
        IEnumerable<JsonField> given = times.Members().All.Where(member => member.Kind != JsonValueKind.Null);
        string place = times.Place;
        return [.. given.Select(member => new NamedValue(member.Key, Seconds(member), place))];

        static double Seconds(JsonField member) => member.Locate(() => Units.ParseSeconds(member.Word()));
    }

    /// <summary>Puts times in the map's order, and refuses names that are unknown or repeated.</summary>
    public double?[] Arrange(
        NamedValue[] entries, SiteNames names, string place, string source, ICollection<string> notes)
    {
        if (!AllowsZero && Array.Find(entries, entry => entry.Value == 0) is { } zero)
        {
            string cause = $"The {Name} time of {Spelling.Quote(zero.Name)} is 0.";
            throw new InputException(cause, "Give a time above 0, or leave the site out.", zero.Place);
        }
        double?[] times = NamedValue.BySite(entries, names, "time", source, notes);
        if (times.All(time => time is null))
            throw new InputException($"No site of the map is given its {Name} time.", "List at least one.", place);
        return times;
    }

    private double?[] Arrange(NamedValue[] entries, SiteNames names, InputFile file, ICollection<string> notes) =>
        Arrange(entries, names, file.Name, file.ShortName, notes);

    private NamedValue[] FromTable(SiteTable sites, ICollection<string> notes)
    {
        TimeColumn column = TimeColumn.Find(sites, Name, notes);
        sites.NoteUnused([sites.Site, column.Index], notes);
        List<NamedValue> entries = [];
        foreach (Row row in sites.Rows)
        {
            sites.RequireUnsplit(row, column.Index);
            if (column.SecondsIn(row) is { } seconds)
                entries.Add(new NamedValue(sites.NameIn(row), seconds, sites.Table.File.Line(row.Line)));
        }
        return [.. entries];
    }
}
