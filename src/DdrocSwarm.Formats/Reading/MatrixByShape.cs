using static DdrocSwarm.Formats.MatrixCells;

namespace DdrocSwarm.Formats;

/// <summary>Finds a matrix with labels on one side at most, or with headings that only count its columns.</summary>
internal static class MatrixByShape
{
    /// <summary>A table of numbers that is no wider may as well be a list of links.</summary>
    private const int EdgeListWidth = 3;

    public static MatrixLayout? Find(Table table, Row[] all)
    {
        int first = Array.FindIndex(all, IsRowOfEntries);
        if (first < 0)
            return null;
        Row? above = first > 0 ? all[first - 1] : null;
        Row[] rows = all[first..];
        int width = rows.Max(row => row.Width);
        // Under such headings the first column numbers the rows, even if the table is square with it.
        if (above is not null && CountsColumns(above, width - 1) && !CountsColumns(above, width))
            return width == rows.Length + 1 ? LabelledAtSide(table, rows, above) : null;
        if (2 * rows.Count(row => IsWord(row[0])) > rows.Length)
            return WithNamedRows(table, rows, width, above);
        if (width == rows.Length || (width < rows.Length && rows.All(row => row.Cells.Length == rows.Length)))
        {
            bool isHeaded = above is not null && above.Filled == rows.Length && above.Width == rows.Length;
            return LabelledOnTop(table, rows, isHeaded ? above : null);
        }
        // A data frame saved without its index has the column numbers on top.
        bool isNumbered = width > EdgeListWidth && rows.Length == width + 1
            && rows[0][0] == "0" && CountsColumns(rows[0], width);
        return isNumbered ? LabelledOnTop(table, rows[1..], rows[0]) : null;
    }

    private static MatrixLayout? WithNamedRows(Table table, Row[] rows, int width, Row? above)
    {
        if (width == rows.Length + 1)
            return LabelledAtSide(table, rows, above?.Width == width ? above : null);
        // A data frame with a named index may still have numbered columns.
        bool isNumbered = width == rows.Length && CountsColumns(rows[0], width - 1);
        return isNumbered ? LabelledAtSide(table, rows[1..], rows[0]) : null;
    }

    private static bool CountsColumns(Row row, int columns) =>
        row.Width - columns is 0 or 1 && GeneratedLabels.OnlyCount(row.Cells[(row.Width - columns)..row.Width]);

    private static MatrixLayout LabelledAtSide(Table table, Row[] rows, Row? top)
    {
        RequireWidth(table, rows, 1 + rows.Length);
        string[] labels = Array.ConvertAll(rows, row => row[0]);
        string corner = top?.Width > rows.Length ? top[0] : "";
        return new MatrixLayout(rows, [.. Enumerable.Range(1, rows.Length)], labels, top) { Corner = corner };
    }

    private static MatrixLayout LabelledOnTop(Table table, Row[] rows, Row? top)
    {
        RequireWidth(table, rows, rows.Length);
        return new MatrixLayout(rows, [.. Enumerable.Range(0, rows.Length)], top?.Cells[..rows.Length], top);
    }
}
