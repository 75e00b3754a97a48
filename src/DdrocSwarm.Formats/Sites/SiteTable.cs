namespace DdrocSwarm.Formats;

/// <summary>A table with a site on each row, as weights and histories are.</summary>
/// <param name="Table">The table. Its header is null or blank where the file has none.</param>
/// <param name="Site">The column of the sites.</param>
/// <param name="Names">The map's names.</param>
internal sealed record SiteTable(Table Table, int Site, SiteNames Names)
{
    private static readonly string[] Headings =
        [
            "site", "sitename", "siteid", "sites", "node", "nodeid", "location", "locationname", "place", "waypoint",
            "vertex", "room", "zone", "area", "where", "name", "id",
        ];

    /// <summary>The rows, without a spreadsheet's closing total.</summary>
    public IEnumerable<Row> Rows => Table.Rows.Where(row => !Heading.IsTotal(row[Site] is "" ? row[0] : row[Site]) || Names.Knows(row[Site]));

    /// <summary>Finds the column of sites by its heading, or else by what it holds.</summary>
    public static SiteTable Open(InputFile file, SiteNames names, ICollection<string> notes)
    {
        Table table = Table.Open(file, row => Heading.Find(row, Headings) >= 0 && !row.Cells.Any(names.Knows));
        table.NoteSkipped(notes);
        return table.Header is { } header ? ByHeading(table, header, names) : ByContent(table, names, notes);
    }

    public string NameIn(Row row) => row[Site] is { Length: > 0 } name
        ? name
        : throw Table.File.Error(row.Line, "The row names no site.", "Fill the site in, or remove the row.");

    /// <summary>The other columns that hold a number on most rows.</summary>
    public int[] NumericColumns()
    {
        Row[] rows = [.. Rows.Take(40)];
        return [.. Enumerable.Range(0, rows.Select(row => row.Width).DefaultIfEmpty().Max())
            .Where(column => column != Site && 2 * rows.Count(row => Numeral.Of(row[column]).IsNumber) >= rows.Length)];
    }

    // In a log, 'name' and 'id' may as well be the reporter's and the incident's, so such a column must hold sites to count.
    private static SiteTable ByHeading(Table table, Row header, SiteNames names)
    {
        int headed = table.Column(Headings);
        int[] holding = Holding([.. table.Sample.Where(row => row.Line > header.Line)], names);
        bool vague = Heading.Of(header[headed]).Key is "name" or "id";
        int[] named = [.. holding.Where(column => vague || Headings.Contains(Heading.Of(header[column]).Key))];
        if (vague && holding.Contains(headed) && Heading.Of(header[headed]).Key == "id" && holding.Length > 1
            && (header.Filled > 2 || table.Column(WeightsFile.Headings) < 0))
            throw Unclear(table);
        return new SiteTable(table, !holding.Contains(headed) && named.Length == 1 ? named[0] : headed, names);
    }

    private static SiteTable ByContent(Table table, SiteNames names, ICollection<string> notes)
    {
        Table lines = Table.OneColumn(table.File);
        if (lines.Sample.All(row => row.Width == 1) && Holding(lines.Sample, names).Length == 1)
            table = lines;
        Row[] rows = [.. table.Sample.Where(row => !row.IsComment)];
        int[] holding = Holding(rows, names);
        if (holding.Length > 1 && !(holding[0] == 0 && rows.All(row => row.Width <= 2)))
            throw Unclear(table);
        int site = holding.Length > 0 ? holding[0] : 0;
        // What stands above the first site is a title or a header, unless it has a number or a date, or looks like a misspelt site.
        Row[] above = [.. rows.TakeWhile(row => holding.Length > 0 && !names.Knows(row[site]) && !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..])
            && Spelling.Nearest(row[site], names.Map.Sites, closeOnly: true) is null)];
        if (above.Length > 2)
            above = [];
        if (above.Length > 0)
            notes.Add($"In {table.File.ShortName}, {string.Join(" and ", above.Select(table.Quote))} named no site and was taken as the header.");
        return new SiteTable(table.WithHeader(above.LastOrDefault()), site, names);
    }

    // The columns that hold the most sites.
    private static int[] Holding(Row[] rows, SiteNames names)
    {
        int[] known =
            [.. Enumerable.Range(0, rows.Select(row => row.Width).DefaultIfEmpty().Max()).Select(column => rows.Count(row => names.Knows(row[column])))];
        int most = known.DefaultIfEmpty().Max();
        return [.. Enumerable.Range(0, known.Length).Where(column => known[column] > 0 && 2 * known[column] > most)];
    }

    private static InputException Unclear(Table table) => table.File.Error("More than one column could hold the sites.", "Head the right one 'site'.");
}
