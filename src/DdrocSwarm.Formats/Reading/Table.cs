namespace DdrocSwarm.Formats;

/// <summary>A delimited file as a spreadsheet or a person saved it: finds the delimiter and the header, and streams the rows below.</summary>
internal sealed class Table
{
    private const int SampleRows = 40;

    // Commas also occur inside numbers and spaces inside names, so they count only where nothing else fits.
    private const string Delimiters = "\t;|, ";

    private Table(InputFile file, char delimiter, Row[] sample, Row? header) => (File, Delimiter, Sample, Header) = (file, delimiter, sample, header);

    public InputFile File { get; }

    public char Delimiter { get; }

    /// <summary>The first rows of the file, with any title and header.</summary>
    public Row[] Sample { get; }

    public Row? Header { get; }

    /// <summary>The rows below the header, or all where there is none. Comments and repeats of the header are left out.</summary>
    public IEnumerable<Row> Rows => RowReader.Read(File, Delimiter, trial: false)
        .Where(row => !row.IsComment && (Header is null || (row.Line > Header.Line && !row.Cells.AsSpan().SequenceEqual(Header.Cells))));

    /// <summary>Opens a table whose header, if it has one, is the first row that <paramref name="isHeader"/> accepts.</summary>
    public static Table Open(InputFile file, Func<Row, bool> isHeader)
    {
        Table? headed = null, regular = null, whole = null;
        foreach (char delimiter in RowReader.DeclaredDelimiter(file)?.ToString() ?? Delimiters)
        {
            if (whole is not null && (!file.Head.Contains(delimiter) || (delimiter == ' ' && (headed ?? regular) is not null)))
                continue;
            Row[] sample = [.. RowReader.Read(file, delimiter, trial: true).Take(SampleRows)];
            Table table = new(file, delimiter, sample, FindHeader(sample, isHeader));
            whole ??= table;
            if (table.Header is { } header && header.Cells.Length > (headed?.Header?.Cells.Length ?? 0))
                headed = table;
            if (2 * sample.Count(row => !row.IsComment && row.Cells.Length > 1) > sample.Count(row => !row.IsComment))
                regular ??= table;
        }
        return headed ?? regular ?? whole!;
    }

    /// <summary>Opens a table of one column, whose cells may hold commas and spaces.</summary>
    public static Table OneColumn(InputFile file) => new(file, '\t', [.. RowReader.Read(file, '\t', trial: true).Take(SampleRows)], null);

    public Table WithHeader(Row? header) => new(File, Delimiter, Sample, header);

    /// <summary>The column with the earliest of the given headings, or −1. Two columns under that heading are an error.</summary>
    public int Column(string[] keys)
    {
        int column = Header is null ? -1 : Heading.Find(Header, keys);
        if (column >= 0 && Header!.Cells.Count(cell => Heading.Of(cell) == Heading.Of(Header[column])) > 1)
            throw File.Error(Header.Line, $"Two columns are headed {Spelling.Quote(Header[column])}.", "Rename or remove the one that should not count.");
        return column;
    }

    public NumberReader Numbers(ICollection<string> notes, params int[] columns) =>
        new(this, Rows.SelectMany(row => columns.Select(column => row[column])), notes);

    /// <summary>Refuses a row that is longer than the header: a comma in a number or a name has shifted its cells.</summary>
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
        int width = Header?.Filled ?? Sample.Where(row => !row.IsComment).Select(row => row.Filled).DefaultIfEmpty().Min();
        // Without a header, comments at the top often name the columns.
        int top = Header?.Line ?? Sample.FirstOrDefault(row => !row.IsComment)?.Line ?? 0;
        if (Delimiter != ' ' && width > 1
            && RowReader.Read(File, Delimiter, trial: true).Where(row => row.IsComment && row.Line > top && row.Filled >= width).ToArray() is [var first, ..] all)
        {
            notes.Add(Text.Of($"Skipped {Spelling.Count(all.Length, "comment")} of {File.ShortName} that could be data, the first on line {first.Line}: ")
                + $"{Quote(first)}. A name may begin with '#' only if no space follows.");
        }
        if (Header is not null && Sample.Any(row => row.Line < Header.Line && !row.IsComment && row.Filled >= Header.Filled))
            notes.Add(Text.Of($"Line {Header.Line} of {File.ShortName} was taken as the header, and what stands above it as a title."));
    }

    public string Quote(Row row) => Spelling.Quote(string.Join(Delimiter, row.Cells));

    // Empty cells at the end of the header or the row can hide the shift.
    private bool MayHoldDecimalComma(Row row, Row header) =>
        Delimiter == ','
        && (row.Width > header.Width
            || (row.Cells.Length > header.Cells.Length && Sample.Any(other => other.Line > header.Line && other.Cells.Length == header.Cells.Length)))
        && row.Cells.Zip(row.Cells.Skip(1)).Any(pair => Numeral.IsDigits(pair.First) && Numeral.IsDigits(pair.Second));

    // A title such as "Site: north depot" or "Location,Plant 2" can pass for a header, so a fuller one below it wins.
    private static Row? FindHeader(Row[] sample, Func<Row, bool> isHeader)
    {
        Row? header = null;
        foreach (Row row in sample)
        {
            if (row.Filled > (header?.Filled ?? 0) && isHeader(row))
                header = row;
        }
        return header;
    }
}
