namespace DdrocSwarm.Formats;

/// <summary>Where in a table a square matrix lies.</summary>
/// <param name="Rows">Its rows.</param>
/// <param name="Columns">For each row, the column that belongs to the same site.</param>
/// <param name="Labels">For each row its name, or null where the matrix has no labels.</param>
/// <param name="Top">The row that heads the columns, if there is one.</param>
internal sealed record MatrixLayout(Row[] Rows, int[] Columns, string[]? Labels, Row? Top)
{
    /// <summary>The headings of columns outside the matrix.</summary>
    public string[] Ignored { get; init; } = [];

    /// <summary>The cell above the labels of the rows, which may name a unit.</summary>
    public string Corner { get; init; } = "";

    /// <summary>The cells of the matrix, row by row.</summary>
    public IEnumerable<string> Cells => Rows.SelectMany(row => Columns.Select(column => row[column]));

    /// <summary>Whether some row names the rows below it, as in a matrix with labels on both sides.</summary>
    public static bool IsLabelled(Table table) => MatrixByLabels.FindTop(table, labelColumn: 0) is not null;

    /// <summary>The layout, or null if the table's shape is not that of a square matrix.</summary>
    public static MatrixLayout? Find(Table table)
    {
        (Row? top, int labelColumn) = FindLabels(table);
        // Without labels, one row more than the limit may be the headings.
        int mostRows = top is null ? FileLimits.MatrixSites + 1 : FileLimits.MatrixSites;
        IEnumerable<Row> below = table.WithHeader(null).Rows.Where(row => row.Line > (top?.Line ?? 0));
        Row[] rows = [.. below.Take(mostRows + 1).Select(row => row.WithColumnFirst(labelColumn))];
        if (rows.Length <= mostRows)
            return top is null ? MatrixByShape.Find(table, rows) : MatrixByLabels.Find(table, top, rows);
        if (rows[^1].Cells.Length < FileLimits.MatrixSites)
            return null;
        throw table.File.Error(
            Text.Of($"The matrix has more than {FileLimits.MatrixSites:N0} rows."),
            "List its entries instead, one a row, under a header that begins from,to.");
    }

    // The rows' labels are in the first column, or else in the first that holds a word.
    private static (Row? Top, int LabelColumn) FindLabels(Table table)
    {
        if (MatrixByLabels.FindTop(table, labelColumn: 0) is { } top)
            return (top, 0);
        int column = table.Sample is [.., Row last] ? Array.FindIndex(last.Cells, MatrixCells.IsWord) : -1;
        return column > 0 && MatrixByLabels.FindTop(table, column) is { } moved ? (moved, column) : (null, 0);
    }
}
