namespace DdrocSwarm.Formats;

/// <summary>What the cells of a matrix may hold.</summary>
internal static class MatrixCells
{
    public static bool IsBlank(string cell) => cell is "" or "-" or "–" or "—";

    public static bool IsNumber(string cell) => Numeral.Of(cell).IsNumber;

    /// <summary>Whether the cell is what R, NumPy or MATLAB writes for a missing or an infinite value.</summary>
    public static bool IsNonFinite(string cell) =>
        cell is "NA" or "NaN" or "nan" or "<NA>" or "N/A" or "n/a" or "inf" or "Inf" or "INF" or "Infinity" or "∞";

    /// <summary>Whether the cell belongs to the body of a matrix, and is not blank.</summary>
    public static bool IsEntry(string cell) => IsNumber(cell) || IsNonFinite(cell);

    /// <summary>Whether the cell can only be a name.</summary>
    public static bool IsWord(string cell) => !IsBlank(cell) && !IsEntry(cell) && !Numeral.IsMissing(cell);

    /// <summary>Whether entries make up at least half of the row, with one after its first cell.</summary>
    public static bool IsRowOfEntries(Row row) =>
        row.Cells.Skip(1).Any(IsEntry) && 2 * row.Cells.Count(IsEntry) >= row.Cells.Count(cell => !IsBlank(cell));

    /// <summary>Refuses a short row: it has lost a cell, and nothing tells which.</summary>
    public static void RequireWidth(Table table, Row[] rows, int width)
    {
        if (rows.FirstOrDefault(row => row.Cells.Length < width) is { } cut)
            throw WrongWidth(table, cut, width);
    }

    public static InputException WrongWidth(Table table, Row row, int width) => table.File.Error(
        row.Line,
        Text.Of($"The row has {row.Cells.Length} cells, and the matrix needs {width}."),
        "Give it one entry for each site, with 0 where there is nothing.");
}
