using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>A square table of numbers of 0 or more, with labels along the top, the side, both or neither.</summary>
/// <param name="Labels">The name of each row and of the column with the same index, or null.</param>
/// <param name="Lines">The line that each row is on.</param>
/// <param name="Entries">The entries above 0.</param>
internal sealed record SquareMatrix(string[]? Labels, int[] Lines, List<(int Row, int Column, double Value)> Entries)
{
    public int Size => Lines.Length;

    /// <summary>Whether the labels only count the rows, as those that R and pandas make up do.</summary>
    public bool HasGeneratedLabels => Labels is not null && GeneratedLabels.OnlyCount(Labels);

    /// <summary>Reads the entries.</summary>
    /// <param name="table">The table.</param>
    /// <param name="layout">Where the matrix lies in it.</param>
    /// <param name="what">What an entry is called in errors.</param>
    /// <param name="notes">Hears of what was assumed or left out.</param>
    /// <param name="isAbsent">Which cells stand for no entry, beside blank ones and 0.</param>
    public static SquareMatrix Read(
        Table table, MatrixLayout layout, string what, ICollection<string> notes, Func<string, bool>? isAbsent = null)
    {
        NumberReader numbers = new(table, layout.Cells, notes);
        List<(int, int, double)> entries = [];
        foreach ((int from, Row row) in layout.Rows.Index())
        {
            for (int to = 0; to < layout.Columns.Length; to++)
            {
                string cell = row[layout.Columns[to]];
                if (cell == "0" || MatrixCells.IsBlank(cell) || isAbsent?.Invoke(cell) == true)
                    continue;
                double value = numbers.NotNegative(cell, row.Line, what);
                if (value > 0)
                    entries.Add((from, to, value));
            }
            Errors.At(
                () => table.File.Line(row.Line), () => Limits.Require(entries.Count, Limits.Links, "entries above 0"));
        }
        if (layout.Ignored.Length > 0)
        {
            notes.Add($"In {table.File.ShortName}, columns that no row is named after were ignored: "
                + $"{Text.Some(layout.Ignored)}.");
        }
        return new SquareMatrix(layout.Labels, Array.ConvertAll(layout.Rows, row => row.Line), entries);
    }
}
