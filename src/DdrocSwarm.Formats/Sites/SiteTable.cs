namespace DdrocSwarm.Formats;

/// <summary>A table with a site on each row, as weights and histories are.</summary>
/// <param name="Table">The table. Its header is null or blank where the file has none.</param>
/// <param name="Site">The column of the sites; −1 in a history that has only coordinates.</param>
/// <param name="Names">The map's names.</param>
internal sealed record SiteTable(Table Table, int Site, SiteNames Names)
{
    /// <summary>The headings of a column of sites, the surest first.</summary>
    public static readonly string[] Headings =
    [
        "site", "sitename", "siteid", "sites", "node", "nodeid", "location", "locationname", "place", "waypoint",
        "vertex", "room", "zone", "area", "where", "name", "id",
    ];

    /// <summary>How many rows are looked at to tell what a column holds.</summary>
    private const int SampleRows = 40;

    /// <summary>A title and a header. More rows that name no site are data about other places.</summary>
    private const int MaxRowsAboveSites = 2;

    /// <summary>A log can have dozens of columns, and the note on unused ones should name them all.</summary>
    private const int MaxColumnsListed = 40;

    /// <summary>The rows, without a spreadsheet's closing total.</summary>
    public IEnumerable<Row> Rows => Table.Rows.Where(row => !IsTotal(row));

    /// <summary>Finds the column of sites by its heading, or else by what it holds.</summary>
    public static SiteTable Open(InputFile file, SiteNames names, ICollection<string> notes)
    {
        if (file.IsJsonObject && JsonFile.TopKeys(file).Count > 0)
            throw file.Error("The file is JSON, and a table is needed here.", "Save it as CSV, with a column 'site'.");
        Table table = Table.Open(file, row => Heading.Find(row, Headings) >= 0 && !row.Cells.Any(names.Knows));
        table.NoteSkipped(notes);
        return table.Header is { } header ? ByHeading(table, header, names) : ByContent(table, names, notes);
    }

    /// <summary>The columns that hold the most names of sites in these rows.</summary>
    public static int[] ColumnsOfSites(Row[] rows, Func<string, bool> isSite)
    {
        int[] found = [.. Columns(rows).Select(column => rows.Count(row => isSite(row[column])))];
        int most = found.DefaultIfEmpty().Max();
        return [.. Columns(rows).Where(column => found[column] > 0 && 2 * found[column] > most)];
    }

    public string NameIn(Row row, string remedy = "Fill the site in, or remove the row.") =>
        row[Site].Length > 0 ? row[Site] : throw Table.File.Error(row.Line, "The row names no site.", remedy);

    /// <summary>Refuses a row whose number in <paramref name="column"/> a decimal comma may have split.</summary>
    public void RequireUnsplit(Row row, int column)
    {
        Table.RequireFits(row);
        bool isNumberNext = column + 1 != Site && Numeral.Of(row[column + 1]).IsNumber;
        if (Table.Header is not null || Table.Delimiter != ',' || !isNumberNext)
            return;
        const string remedy = "Use a decimal point where commas part the cells.";
        throw Table.File.Error(row.Line, "The row has two numbers.", remedy);
    }

    public Row[] FirstRows() => [.. Rows.Take(SampleRows)];

    /// <summary>The other columns that hold a number on most rows.</summary>
    public int[] NumericColumns()
    {
        Row[] rows = FirstRows();
        return [.. Columns(rows).Where(column => column != Site && !IsFrameIndex(column) && IsNumeric(column))];

        bool IsNumeric(int column) => 2 * rows.Count(row => Numeral.Of(row[column]).IsNumber) >= rows.Length;
    }

    /// <summary>R and pandas write the numbers of the rows first, under no heading.</summary>
    public bool IsFrameIndex(int column) =>
        column == 0 && Site != 0 && Table.Header is { Filled: > 1 } header && header[0] is "" or "Unnamed: 0";

    /// <summary>The column's heading, or else its number, counted from 1.</summary>
    public string NameOf(int column) =>
        Table.Header?[column] is { Length: > 0 } heading ? heading : Text.Of($"{column + 1}");

    /// <summary>Names the columns that were not read, as one of them might have changed the answer.</summary>
    public void NoteUnused(int[] used, ICollection<string> notes)
    {
        Row[] rows = Table.Header is { } header ? [header, .. FirstRows()] : FirstRows();
        IEnumerable<int> unused = Columns(rows)
            .Where(column => !used.Contains(column) && !IsFrameIndex(column))
            .Where(column => rows.Any(row => row[column].Length > 0));
        string[] names = [.. unused.Select(column => Spelling.Quote(NameOf(column))[1..^1])];
        if (names.Length > 0)
            notes.Add($"In {Table.File.ShortName}, these columns were not used: {Text.Some(names, MaxColumnsListed)}.");
    }

    private static IEnumerable<int> Columns(Row[] rows) =>
        Enumerable.Range(0, rows.Select(row => row.Width).DefaultIfEmpty().Max());

    private static SiteTable ByHeading(Table table, Row header, SiteNames names)
    {
        int headed = table.Column(Headings);
        int[] holding = ColumnsOfSites([.. table.Sample.Where(row => row.Line > header.Line)], names.Knows);
        string key = Heading.Of(header[headed]).Key;
        if (holding.Contains(headed))
        {
            // Among numbered sites, the numbers of the incidents look like sites too.
            bool isIdAndWeight = header.Filled <= 2 && table.Column(WeightsFile.Headings) >= 0;
            if (key == "id" && holding.Length > 1 && !isIdAndWeight)
                throw UnclearColumn(table);
            return new SiteTable(table, headed, names);
        }
        // In a log, 'name' and 'id' may as well be the reporter's and the incident's.
        int[] candidates = key is "name" or "id" ? holding : Array.FindAll(holding, MayHeadSites);
        return new SiteTable(table, candidates is [int only] ? only : headed, names);

        // A data frame's index has no heading.
        bool MayHeadSites(int column) => header[column] is "" || Headings.Contains(Heading.Of(header[column]).Key);
    }

    private static SiteTable ByContent(Table table, SiteNames names, ICollection<string> notes)
    {
        Table lines = Table.OneColumn(table.File);
        if (lines.Sample.All(row => row.Width == 1) && ColumnsOfSites(lines.Sample, names.Knows).Length == 1)
            table = lines;
        Row[] rows = [.. table.Sample.Where(row => !row.IsComment)];
        int[] holding = ColumnsOfSites(rows, names.Knows);
        bool isSiteAndNumber = holding is [0, ..] && rows.All(row => row.Width <= 2);
        if (holding.Length > 1 && !isSiteAndNumber)
            throw UnclearColumn(table);
        if (holding.Length == 0)
            return new SiteTable(table.WithHeader(null), 0, names);

        int site = holding[0];
        Row[] above = [.. rows.TakeWhile(row => MayBeHeader(row, site, names))];
        if (above.Length is 0 or > MaxRowsAboveSites)
            return new SiteTable(table.WithHeader(null), site, names);
        string quoted = string.Join(" and ", above.Select(table.Quote));
        notes.Add($"In {table.File.ShortName}, {quoted} named no site and was taken as the header.");
        return new SiteTable(table.WithHeader(above[^1]), site, names);
    }

    // A row with a number or a date is data, and so is one that looks like a misspelt site.
    private static bool MayBeHeader(Row row, int site, SiteNames names)
    {
        // This is how pandas heads a series that has no name.
        if (row.Cells is ["", "0"])
            return true;
        return !names.Knows(row[site])
            && !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..])
            && Spelling.Nearest(row[site], names.Map.Sites, closeOnly: true) is null;
    }

    private static InputException UnclearColumn(Table table) => table.Sample.Any(LinkColumns.IsHeader)
        ? table.File.Error("The file lists links, as a map or a chain does.", "Give a table with a site on each row.")
        : table.File.Error("More than one column could hold the sites.", "Head the right one 'site'.");

    private bool IsTotal(Row row) => Heading.IsTotal(row[Site] is "" ? row[0] : row[Site]) && !Names.Knows(row[Site]);
}
