namespace DdrocSwarm.Formats;

/// <summary>The column of a history that says how many incidents a row stands for. A log has none.</summary>
internal sealed class CountColumn
{
    private const int None = -1;

    private static readonly string[] Headings =
    [
        "count", "counts", "incidents", "incidentcount", "numberofincidents", "noofincidents", "numincidents",
        "nincidents", "events", "occurrences", "frequency", "freq", "n", "total",
    ];

    /// <summary>Headings of numbers that describe one incident.</summary>
    private static readonly string[] LogHeadings =
    [
        "id", "incident", "incidentid", "eventid", "ticket", "time", "timestamp", "date", "year", "month", "day",
        "hour", "severity", "duration",
    ];

    private readonly InputFile _file;
    private readonly NumberReader _numbers;

    private CountColumn(Table table, int index, ICollection<string> notes)
    {
        Index = index;
        _file = table.File;
        _numbers = table.Numbers(notes, index);
    }

    public int Index { get; }

    public bool IsLog => Index == None;

    /// <param name="sites">The table.</param>
    /// <param name="chosen">The user's choice, as in <see cref="HistoryReadOptions.CountColumn"/>.</param>
    /// <param name="coordinates">The columns that say where the incident was.</param>
    /// <param name="notes">Hears of a column that may hold counts.</param>
    public static CountColumn Find(SiteTable sites, string? chosen, int[] coordinates, ICollection<string> notes)
    {
        int index = chosen is null ? Guess(sites, coordinates, notes) : Chosen(sites, chosen.Trim());
        if (chosen is not null && index != None && (index == sites.Site || coordinates.Contains(index)))
        {
            string cause = $"The column {Spelling.Quote(chosen)} says where the incidents were.";
            throw sites.Table.File.Error(cause, "Name the column of counts with --count-column.");
        }
        return new CountColumn(sites.Table, index, notes);
    }

    public double CountIn(Row row)
    {
        if (IsLog)
            return 1;
        string cell = row[Index];
        // A count is whole, so 1.000 is a thousand to some and one to others, whatever parts the cells.
        if (Numeral.Of(cell).IsAmbiguous)
            throw Error("is ambiguous: its mark may be decimal or may group thousands", "Write it with digits only.");
        double count = _numbers.NotNegative(cell, row.Line, "count");
        return double.IsInteger(count)
            ? count
            : throw Error("is not a whole number", "Give counts of incidents; rates and shares go to --nominal.");

        InputException Error(string fault, string remedy) =>
            _file.Error(row.Line, $"The count {Spelling.Quote(cell)} {fault}.", remedy);
    }

    private static int Chosen(SiteTable sites, string name)
    {
        Table table = sites.Table;
        string[] headings = table.Header?.Cells ?? [];
        int[] matches = Matching(heading => heading == name);
        if (matches.Length == 0 && Spelling.Key(name) is { Length: > 0 } key)
            matches = Matching(heading => Spelling.Key(heading) == key || Heading.Of(heading).Key == key);
        if (matches.Length > 1)
            throw table.File.Error($"Two columns are headed {Spelling.Quote(name)}.", "Give the column's number.");
        if (matches is [int only])
            return only;
        if (Spelling.Key(name) == "none")
            return None;
        int width = sites.FirstRows().Select(row => row.Width).DefaultIfEmpty().Max();
        if (Numeral.IsDigits(name) && Numeral.Invariant(name) is >= 1 and double number && number <= width)
            return (int)number - 1;
        string remedy = Spelling.Nearest(name, headings.Where(heading => heading.Length > 0)) is { } nearest
            ? $"The nearest heading is {Spelling.Quote(nearest)}."
            : "It has no header, so give the column's number, counted from 1.";
        throw table.File.Error($"The history has no column {Spelling.Quote(name)}.", remedy);

        int[] Matching(Func<string, bool> test) =>
            [.. Enumerable.Range(0, headings.Length).Where(i => test(headings[i]))];
    }

    private static int Guess(SiteTable sites, int[] coordinates, ICollection<string> notes)
    {
        Table table = sites.Table;
        if (table.Column(Headings) is >= 0 and int headed)
        {
            bool mayNumberRows = Heading.Of(table.Header![headed]).Key == "n" && NumbersTheRows(sites, headed);
            return mayNumberRows ? throw Ambiguous(sites, headed) : headed;
        }
        int[] numeric = [.. sites.NumericColumns().Except(coordinates).Where(column => !DescribesIncident(column))];
        if (numeric.Length == 0)
            return None;
        // A log seldom names each site just once, and a table of counts usually does.
        bool listsEachOnce = coordinates.Length == 0 && ListsEachSiteOnce(sites);
        if (table.Header is null && listsEachOnce && numeric is [1] && sites.Site == 0)
            return 1;
        if (table.Header is null || listsEachOnce)
            throw Ambiguous(sites, numeric[0]);
        NotePossibleCounts(sites, numeric, notes);
        return None;

        bool DescribesIncident(int column)
        {
            string key = Heading.Of(table.Header?[column] ?? "").Key;
            return LogHeadings.Contains(key) || CoordinateColumns.IsDegreeHeading(key);
        }
    }

    private static bool ListsEachSiteOnce(SiteTable sites)
    {
        HashSet<string> seen = [];
        foreach (Row row in sites.Rows)
        {
            if (!seen.Add(row[sites.Site]))
                return false;
        }
        return true;
    }

    private static bool NumbersTheRows(SiteTable sites, int column) =>
        sites.Rows.Skip(2).Any() && sites.Rows.Index().All(row => row.Item[column] == Text.Of($"{row.Index + 1}"));

    private static void NotePossibleCounts(SiteTable sites, int[] numeric, ICollection<string> notes)
    {
        Row[] rows = sites.FirstRows();
        string[] whole = [.. numeric.Where(column => rows.All(row => MayBeCount(row[column]))).Select(sites.NameOf)];
        if (whole.Length == 0)
            return;
        string advice = whole is [string only] ? $"--count-column {Spelling.Quote(only)}" : "--count-column NAME";
        notes.Add($"Each row of {sites.Table.File.ShortName} was taken as one incident, but the whole numbers under "
            + $"{Text.Some(whole)} may be counts. If so, add {advice}.");

        static bool MayBeCount(string cell)
        {
            Numeral numeral = Numeral.Of(cell);
            return !numeral.IsNumber || IsCount(numeral.WithPoint) || IsCount(numeral.WithComma);
        }

        static bool IsCount(double? number) => number >= 0 && double.IsInteger(number.Value);
    }

    private static InputException Ambiguous(SiteTable sites, int column)
    {
        string name = Spelling.Quote(sites.NameOf(column));
        return sites.Table.File.Error(
            $"The file may be a log with one incident a row, or column {name} may count the incidents.",
            $"Add --count-column {name} if it does, and --count-column none if it does not.");
    }
}
