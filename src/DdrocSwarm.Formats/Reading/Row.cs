namespace DdrocSwarm.Formats;

/// <summary>A row of a table that is not blank. Its cells are trimmed, and those past its end are empty.</summary>
internal sealed class Row(int line, string[] cells)
{
    public int Line => line;

    public string[] Cells => cells;

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Width { get; } = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    public int Filled => cells.Count(cell => cell.Length > 0);

    /// <summary>Only "# " opens a comment, as #12 is a fine name for a site.</summary>
    public bool IsComment => this[0] == "#" || this[0].StartsWith("# ", StringComparison.Ordinal);

    public string this[int column] => (uint)column < cells.Length ? cells[column] : "";

    /// <summary>The row with one of its cells moved to the front.</summary>
    public Row WithColumnFirst(int column) =>
        column == 0 ? this : new Row(line, [this[column], .. cells.Where((_, other) => other != column)]);
}
