namespace DdrocSwarm.Formats;

/// <summary>Counts a history's incidents. A row goes to the site it names, or else to that nearest to it.</summary>
internal sealed class HistoryReader
{
    /// <summary>Far more than any site has seen, and few enough to be added up exactly.</summary>
    private const double MaxIncidents = 1e12;

    private const string SkipAdvice = "leave them out with --skip-unknown.";

    private readonly SiteTable _sites;
    private readonly CoordinateMatcher? _matcher;
    private readonly HistoryReadOptions _options;
    private readonly ICollection<string> _notes;
    private readonly CountColumn _countColumn;
    private readonly bool _numbersAreSites;
    private bool _usedNames;

    private HistoryReader(
        SiteTable sites, CoordinateMatcher? matcher, HistoryReadOptions options, ICollection<string> notes)
    {
        _sites = sites;
        _matcher = matcher;
        _options = options;
        _notes = notes;
        _countColumn = CountColumn.Find(sites, options.CountColumn, matcher?.Columns ?? [], notes);
        // Beside coordinates, a number under a vague heading is more likely the incident's or a police district's.
        string heading = Heading.Of(sites.Table.Header?[sites.Site] ?? "").Key;
        _numbersAreSites = SiteTable.Headings.Contains(heading) && heading is not ("id" or "name" or "zone" or "area");
    }

    private InputFile File => _sites.Table.File;

    public static long[] Read(InputFile file, SiteNames names, HistoryReadOptions options, ICollection<string> notes)
    {
        if (CoordinateColumns.Find(file, names.Map.Geographic) is { } coordinates)
        {
            SiteTable sites = new(coordinates.Table, NameColumn(coordinates.Table, names), names);
            InputException? mismatch = MapFrame.Mismatch(names.Map, coordinates);
            if (mismatch is null)
            {
                coordinates.Table.NoteSkipped(notes);
                CoordinateMatcher matcher = new(names.Map, coordinates, options.MatchDistance, notes);
                return new HistoryReader(sites, matcher, options, notes).Count();
            }
            if (!sites.FirstRows().Any(row => names.Knows(row[sites.Site])))
                throw mismatch;
        }
        return new HistoryReader(SiteTable.Open(file, names, notes), matcher: null, options, notes).Count();
    }

    // The column that may name sites in a table that has coordinates too, or −1.
    private static int NameColumn(Table table, SiteNames names)
    {
        Row[] rows = [.. table.Sample.Where(row => row.Line > table.Header!.Line)];
        int headed = table.Column(SiteTable.Headings);
        int[] holding = SiteTable.ColumnsOfSites(rows, IsWordForSite);
        if (holding is [int only] && 2 * rows.Count(row => IsWordForSite(row[only])) > rows.Length)
            return only;
        return headed;

        bool IsWordForSite(string cell) => names.Knows(cell) && !Numeral.Of(cell).IsNumber;
    }

    private long[] Count()
    {
        long[] counts = new long[_sites.Names.Map.Count];
        double total = 0;
        foreach (Row row in _sites.Rows)
        {
            RequireUnshifted(row);
            double count = _countColumn.CountIn(row);
            total += count;
            if (total > MaxIncidents)
                throw File.Error(row.Line, Text.Of($"There are more than {MaxIncidents:N0} incidents."), "Check them.");
            if (SiteOf(row, count) is { } site)
                counts[site] += (long)count;
        }
        Report(counts);
        return counts;
    }

    private void RequireUnshifted(Row row)
    {
        // In a log, a comma in a remark after the site shifts nothing that is read.
        bool isSiteLast = _sites.Site == _sites.Table.Header?.Width - 1;
        if (!_countColumn.IsLog || !NamesSite(row) || isSiteLast)
            _sites.Table.RequireFits(row);
    }

    private bool NamesSite(Row row)
    {
        string name = row[_sites.Site];
        return _sites.Names.Knows(name) && (_matcher is null || _numbersAreSites || !Numeral.Of(name).IsNumber);
    }

    private int? SiteOf(Row row, double count)
    {
        if (_matcher is not null && !NamesSite(row))
            return _matcher.Match(row, count);
        _usedNames = true;
        string name = _options.SkipUnknown
            ? row[_sites.Site]
            : _sites.NameIn(row, $"Fill in the sites of such rows, or {SkipAdvice}");
        return _sites.Names.Find(name, () => File.Line(row.Line), count);
    }

    private void Report(long[] counts)
    {
        long total = counts.Sum();
        // Leaving out everything would not help.
        bool skips = _options.SkipUnknown && total > 0;
        string remedy = total > 0
            ? $"Correct the names, or {SkipAdvice}"
            : "Check that the history is for this map, and head its column of sites 'site'.";
        if (skips)
            _sites.Names.ReportSkipping(File.ShortName, "incident", _notes);
        else
            _sites.Names.Report(File.ShortName, "incident", _notes, remedy);
        _matcher?.Report(skips, anyOnMap: total > 0);
        if (total == 0)
        {
            throw File.Error(
                "The history has no incident on the map.",
                "List one incident a row under the header site, or counts under site,count.");
        }

        string form = _countColumn.IsLog ? "a log with one incident a row" : "a table of counts";
        string sites = Text.Of($"{counts.Count(count => count > 0):N0} of {Spelling.Count(counts.Length, "site")}");
        _notes.Add($"{File.ShortName} was read as {form}: {Spelling.Count(total, "incident")} at {sites}.");
        NoteUnused();
    }

    private void NoteUnused()
    {
        List<int> used = [_countColumn.Index];
        if (_usedNames)
            used.Add(_sites.Site);
        if (_matcher is { IsUsed: true })
            used.AddRange(_matcher.Columns);
        else if (_options.MatchDistance is not null)
            _notes.Add("The match distance has no effect, as no incident was placed by its coordinates.");
        _sites.NoteUnused([.. used], _notes);
    }
}
