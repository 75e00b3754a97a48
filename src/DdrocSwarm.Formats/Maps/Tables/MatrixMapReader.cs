namespace DdrocSwarm.Formats;

/// <summary>Makes a map of a square matrix of times, lengths or ones.</summary>
internal static class MatrixMapReader
{
    /// <summary>The least number that people type to mean "no link".</summary>
    private const double LeastPlaceholder = 999;

    /// <summary>How many times every other entry such a number must be, to be taken for one.</summary>
    private const double PlaceholderRatio = 10;

    // What stands in the corner only to fill it.
    private static readonly string[] EmptyCorners =
    [
        "", "site", "sites", "node", "nodes", "name", "id", "row", "index", "x", "unnamed0", "from", "to", "fromto",
        "source", "origin", "location",
    ];

    public static MapBuilder Read(Table table, MatrixLayout layout, MapInput input)
    {
        if (input.Options.Directed)
            input.Notes.Add("--directed has no effect on a matrix, whose entries are one-way as it is.");
        SquareMatrix matrix = SquareMatrix.Read(table, layout, "entry", input.Notes, MarksNoLink);
        RequireNoEdgeList(matrix, layout, table);
        (Measure measure, double scale) = FindUnit(matrix, Titles(table, layout), input.Notes);
        MapBuilder builder = new() { Measure = measure };
        for (int site = 0; site < matrix.Size; site++)
            builder.Add(matrix.Labels?[site] ?? Text.Of($"{site}"));
        foreach ((int from, int to, double size) in matrix.Entries)
            builder.Link(from, to, scale * size, twoWay: false);

        if (layout.Cells.Where(MarksNoLink).Distinct().ToArray() is { Length: > 0 } marks)
            input.Notes.Add($"Entries of {Text.Some(marks)} were taken to mean no link.");
        NotePlaceholder(matrix, input.Notes);
        bool isUpper = matrix.Entries.All(entry => entry.Row <= entry.Column);
        if (isUpper || matrix.Entries.All(entry => entry.Row >= entry.Column))
        {
            input.Notes.Add(
                "Only one triangle of the matrix is filled, so every link is one-way; --two-way adds the other.");
        }
        return builder;
    }

    private static bool MarksNoLink(string cell) =>
        MatrixCells.IsNonFinite(cell) || (cell.StartsWith('-') && Numeral.Of(cell) is (-1, _) or (null, -1));

    private static void RequireNoEdgeList(SquareMatrix matrix, MatrixLayout layout, Table table)
    {
        bool hasDiagonal = matrix.Entries.Any(entry => entry.Row == entry.Column);
        // R heads the columns of a list as it does those of a matrix.
        bool isUnnamed = matrix.Labels is null || layout.Top?.Cells.Contains("V1") == true;
        if (matrix.Size <= 3 && isUnnamed && hasDiagonal && matrix.Entries.Any(entry => entry.Value != 1))
        {
            throw table.File.Error(
                "The table may be a matrix, or a list of links without a header.",
                "Put from,to or from,to,time above a list, or 0 on the diagonal of a matrix.");
        }
    }

    private static string[] Titles(Table table, MatrixLayout layout)
    {
        string[] titles = table.TitlesAbove((layout.Top ?? layout.Rows[0]).Line);
        return EmptyCorners.Contains(Spelling.Key(layout.Corner)) ? titles : [layout.Corner, .. titles];
    }

    private static (Measure Measure, double Scale) FindUnit(
        SquareMatrix matrix, string[] titles, ICollection<string> notes)
    {
        SizeHeading? size = SizeTitle.Of(titles);
        bool onlyOnes = matrix.Entries.All(entry => entry.Value == 1 || entry.Row == entry.Column);
        if (onlyOnes && size is not { HasUnit: true })
            return (Measure.Steps, 1);
        if (size is not null)
        {
            notes.Add(size.TitleNote);
            return (size.Measure, size.RequireScale());
        }
        if (titles.Length > 0)
        {
            notes.Add($"No one unit was found in {string.Join(" or ", titles.Take(3).Select(Spelling.Quote))}, so the "
                + "entries were read as seconds. Write 'minutes' or 'metres' in the top left cell if they are not.");
        }
        return (Measure.Seconds, 1);
    }

    private static void NotePlaceholder(SquareMatrix matrix, ICollection<string> notes)
    {
        double[] values = [.. matrix.Entries.Where(entry => entry.Row != entry.Column).Select(entry => entry.Value)];
        double largest = values.DefaultIfEmpty().Max();
        double next = values.Where(value => value < largest).DefaultIfEmpty(largest).Max();
        if (largest >= LeastPlaceholder && largest >= PlaceholderRatio * next)
        {
            notes.Add(Text.Of($"The entry {largest} is far above the others, and was read as a link. ")
                + "Write 0 instead if it stands for no link.");
        }
    }
}
