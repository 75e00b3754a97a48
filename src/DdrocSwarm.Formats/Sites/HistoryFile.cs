using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads past incidents: a log with one a row, or a table of counts.</summary>
internal static class HistoryFile
{
    private const double MostIncidents = 1e12;

    private static readonly string[] CountHeadings =
    [
        "count", "counts", "incidents", "incidentcount", "numberofincidents", "noofincidents", "numincidents",
        "nincidents", "events", "occurrences", "frequency", "n", "total",
    ];

    /// <summary>The number of incidents at each site. <paramref name="removed"/> are sites that were left out of the map.</summary>
    public static long[] Read(string path, SiteMap map, ICollection<string> notes, IReadOnlyCollection<string>? removed = null) =>
        Read(InputFile.Open(path), map, notes, removed);

    public static long[] Read(InputFile file, SiteMap map, ICollection<string> notes, IReadOnlyCollection<string>? removed = null)
    {
        file.NoteEncoding(notes);
        SiteNames names = new(map, removed);
        SiteTable sites = SiteTable.Open(file, names, notes);
        int column = CountColumn(sites);
        NumberReader numbers = sites.Table.Numbers(notes, column);
        long[] counts = new long[map.Count];
        double total = 0;
        foreach (Row row in sites.Rows)
        {
            // In a log, a comma in a remark after the site shifts nothing that is read.
            if (column >= 0 || !names.Knows(row[sites.Site]) || sites.Site == sites.Table.Header?.Width - 1)
                sites.Table.RequireFits(row);
            double count = column < 0 ? 1 : Count(sites.Table, row, column, numbers);
            if ((total += count) > MostIncidents)
                throw file.Error(row.Line, Text.Of($"There are more than {MostIncidents:N0} incidents."), "Check the counts.");
            if (names.Find(sites.NameIn(row), () => file.Line(row.Line), count) is { } site)
                counts[site] += (long)count;
        }
        names.Report(file.ShortName, "incident", notes);
        if (counts.Sum() == 0)
            throw file.Error("The history has no incident on the map.", "List one incident a row under the header site, or counts under site,count.");
        notes.Add($"{file.ShortName} was read as {(column < 0 ? "a log with one incident a row" : "a table of counts")}: "
            + $"{Spelling.Count(counts.Sum(), "incident")} at {Text.Of($"{counts.Count(count => count > 0):N0}")} of {Spelling.Count(map.Count, "site")}.");
        return counts;
    }

    // −1 for a log.
    private static int CountColumn(SiteTable sites)
    {
        Table table = sites.Table;
        if (table.Column(CountHeadings) is >= 0 and int headed)
            return Heading.Of(table.Header![headed]).Key == "n" && NumbersTheRows(sites, headed) ? throw Ambiguous(table, headed) : headed;
        int[] numeric = [.. sites.NumericColumns().Where(column => !IsLogHeading(table.Header?[column] ?? ""))];
        if (numeric.Length == 0)
            return -1;
        HashSet<string> seen = [];
        bool eachOnce = sites.Rows.All(row => seen.Add(row[sites.Site]));
        if (table.Header is null && eachOnce && numeric is [1] && sites.Site == 0)
            return 1;
        if (table.Header is not null && !eachOnce)
            return -1;
        throw Ambiguous(table, numeric[0]);
    }

    private static bool NumbersTheRows(SiteTable sites, int column) =>
        sites.Rows.Skip(2).Any() && sites.Rows.Index().All(row => row.Item[column] == Text.Of($"{row.Index + 1}"));

    private static InputException Ambiguous(Table table, int column)
    {
        string which = table.Header?[column] is { Length: > 0 } heading ? Spelling.Quote(heading) : Text.Of($"{column + 1}");
        return table.File.Error(
            $"The file may be a log with one incident a row, or column {which} may count the incidents.",
            "Head that column 'count' if it does, and remove it if it does not.");
    }

    private static bool IsLogHeading(string heading) => Heading.Of(heading).Key is
        "id" or "incident" or "incidentid" or "eventid" or "ticket" or "time" or "timestamp" or "date" or "year"
        or "month" or "day" or "hour" or "severity" or "duration";

    private static double Count(Table table, Row row, int column, NumberReader numbers)
    {
        string cell = row[column];
        // A count is whole, so 1.000 is a thousand to some and one to others, whatever parts the cells.
        if (Numeral.Of(cell).IsAmbiguous)
        {
            throw table.File.Error(
                row.Line, $"The count {Spelling.Quote(cell)} is ambiguous: its mark may be decimal or may group thousands.", "Write it with digits only.");
        }
        return numbers.NotNegative(cell, row.Line, "count") is double count && double.IsInteger(count)
            ? count
            : throw table.File.Error(
                row.Line, $"The count {Spelling.Quote(cell)} is not a whole number.", "Give counts of incidents; rates and shares go to --nominal.");
    }
}
