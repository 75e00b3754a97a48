namespace DdrocSwarm.Formats;

/// <summary>
/// A sheet, or a delimited file as a person saved it: finds the delimiter and the header, and streams the rows.
/// </summary>
internal sealed class Table
{
    /// <summary>Enough rows to get past any title and to see what the columns hold.</summary>
    private const int SampleRows = 40;

    // Commas also occur inside numbers and spaces inside names, so they count only where nothing else fits.
    private const string Delimiters = "\t;|, ";

    // Every row of the file. Enumerating it reads the file again.
    private readonly IEnumerable<Row> _allRows;

    private Table(InputFile file, char delimiter, IEnumerable<Row> allRows, Row[] sample, Row? header)
    {
        File = file;
        Delimiter = delimiter;
        _allRows = allRows;
        Sample = sample;
        Header = header;
    }

    public InputFile File { get; }

    public char Delimiter { get; }

    /// <summary>The first rows of the file, with any title and header.</summary>
    public Row[] Sample { get; }

    public Row? Header { get; }

    /// <summary>The rows below the header, or all if there is none, without comments and repeats of it.</summary>
    public IEnumerable<Row> Rows => _allRows.Where(IsData);

    /// <summary>Opens a table whose header, if it has one, is a row that <paramref name="isHeader"/> accepts.</summary>
    public static Table Open(InputFile file, Func<Row, bool> isHeader)
    {
        Table? first = null;
        Table? firstRegular = null;
        Table? widestHeaded = null;
        foreach (char delimiter in RowReader.DeclaredDelimiter(file)?.ToString() ?? Delimiters)
        {
            bool isNeedless = delimiter == ' ' && (widestHeaded ?? firstRegular) is not null;
            if (first is not null && (isNeedless || !file.Head.Contains(delimiter)))
                continue;
            Table table = Split(file, delimiter);
            table = table.WithHeader(table.FindHeader(isHeader));
            first ??= table;
            if (table.Header?.Cells.Length > (widestHeaded?.Header?.Cells.Length ?? 0))
                widestHeaded = table;
            if (table.MostRowsAreSplit())
                firstRegular ??= table;
        }
        return widestHeaded ?? firstRegular ?? first!;
    }

    /// <summary>Opens a table of one column, whose cells may hold commas and spaces.</summary>
    public static Table OneColumn(InputFile file) => Split(file, '\t');

    /// <summary>A table of rows that another parser has found in the file.</summary>
    public static Table FromRows(InputFile file, Row header, IEnumerable<Row> rows) =>
        new(file, ' ', rows, [.. rows.Take(SampleRows)], header);

    public Table WithHeader(Row? header) => new(File, Delimiter, _allRows, Sample, header);

    /// <summary>The column with the earliest of the given headings, or −1.</summary>
    public int Column(string[] keys)
    {
        int column = Header is null ? -1 : Heading.Find(Header, keys);
        if (column >= 0)
            RequireUniqueHeading(column);
        return column;
    }

    /// <summary>Refuses a second column under the same heading, since one of the two would be lost.</summary>
    public void RequireUniqueHeading(int column)
    {
        if (Header is not null && Header.Cells.Count(cell => Heading.Of(cell) == Heading.Of(Header[column])) > 1)
        {
            throw File.Error(
                Header.Line,
                $"Two columns are headed {Spelling.Quote(Header[column])}.",
                "Rename or remove the one that should not count.");
        }
    }

    public NumberReader Numbers(ICollection<string> notes, params int[] columns) =>
        new(this, Rows.SelectMany(row => columns.Select(column => row[column])), notes);

    /// <summary>The titles and comments above a line, each as one text.</summary>
    public string[] TitlesAbove(int line) =>
    [
        .. Sample.TakeWhile(row => row.Line < line)
            .Select(row => string.Join(' ', row.Cells.Where(cell => cell.Length > 0))),
    ];

    /// <summary>Refuses a row longer than the header: a comma in a number or a name has shifted its cells.</summary>
    public void RequireFits(Row row)
    {
        if (Header is not null && (row.Width > Header.Cells.Length || MayHoldDecimalComma(row, Header)))
        {
            throw File.Error(
                row.Line,
                Text.Of($"The row has {row.Cells.Length} cells, and the header has {Header.Width}."),
                "Put a name or a number that holds the separator in double quotes, or give the column a heading.");
        }
    }

    /// <summary>Tells of comments, and of rows above the header, that could have been data.</summary>
    public void NoteSkipped(ICollection<string> notes)
    {
        if (CommentsLikeData() is [Row first, ..] comments)
        {
            notes.Add($"Skipped {Spelling.Count(comments.Length, "comment")} of {File.ShortName} that could be data, "
                + Text.Of($"the first on line {first.Line}: {Quote(first)}. ")
                + "A name may begin with '#' only if no space follows.");
        }
        if (Header is null)
            return;
        if (Sample.Any(row => row.Line < Header.Line && !row.IsComment && row.Filled >= Header.Filled))
        {
            notes.Add(Text.Of($"Line {Header.Line} of {File.ShortName} was taken as the header, ")
                + "and what stands above it as a title.");
        }
    }

    public string Quote(Row row) => Spelling.Quote(string.Join(Delimiter, row.Cells));

    private static Table Split(InputFile file, char delimiter)
    {
        Row[] sample = [.. RowReader.Read(file, delimiter, trial: true).Take(SampleRows)];
        return new Table(file, delimiter, RowReader.Read(file, delimiter, trial: false), sample, header: null);
    }

    private bool IsData(Row row) =>
        !row.IsComment && (Header is null || (row.Line > Header.Line && !row.Cells.SequenceEqual(Header.Cells)));

    private bool MostRowsAreSplit()
    {
        Row[] rows = [.. Sample.Where(row => !row.IsComment)];
        return 2 * rows.Count(row => row.Cells.Length > 1) > rows.Length;
    }

    private Row[] CommentsLikeData()
    {
        Row[] data = [.. Sample.Where(row => !row.IsComment)];
        int width = Header?.Filled ?? data.Select(row => row.Filled).DefaultIfEmpty().Min();
        if (Delimiter == ' ' || width <= 1)
            return [];
        // Without a header, comments at the top often name the columns.
        int top = Header?.Line ?? data.FirstOrDefault()?.Line ?? 0;
        IEnumerable<Row> rows = RowReader.Read(File, Delimiter, trial: true);
        return [.. rows.Where(row => row.IsComment && row.Line > top && row.Filled >= width)];
    }

    // Empty cells at the end of the header or the row can hide the shift.
    private bool MayHoldDecimalComma(Row row, Row header)
    {
        if (Delimiter != ',')
            return false;
        bool isLongerThanOthers = row.Cells.Length > header.Cells.Length
            && Sample.Any(other => other.Line > header.Line && other.Cells.Length == header.Cells.Length);
        return (row.Width > header.Width || isLongerThanOthers) && row.Cells.Zip(row.Cells.Skip(1)).Any(AreDigits);

        static bool AreDigits((string Left, string Right) cells) =>
            Numeral.IsDigits(cells.Left) && Numeral.IsDigits(cells.Right);
    }

    // A title such as "Site: north depot" or "Location,Plant 2" can pass for a header, so a fuller one below it wins.
    private Row? FindHeader(Func<Row, bool> isHeader)
    {
        Row? header = null;
        foreach (Row row in Sample.Select(AsHeader).OfType<Row>())
        {
            if (row.Filled > (header?.Filled ?? 0) && isHeader(row))
                header = row;
        }
        return header;
    }

    // Where spaces part the cells, a comment's '#' is a cell too, and would shift the headings off their columns.
    private Row? AsHeader(Row row)
    {
        if (Delimiter != ' ' || !row.IsComment)
            return row;
        int? width = Sample.FirstOrDefault(below => below.Line > row.Line && !below.IsComment)?.Width;
        if (width == row.Width - 1)
            return new Row(row.Line, row.Cells[1..]);
        return width == row.Width ? row : null;
    }
}
