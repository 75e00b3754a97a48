namespace DdrocSwarm.Cli;

/// <summary>A plain table: the first column to the left, the others to the right, and the last to the left if its heading is empty.</summary>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> _rows = [headings];

    public void Add(params string[] cells) => _rows.Add([.. cells.Select(Terminal.EscapeControls)]);

    public void Print(Terminal terminal)
    {
        int[] widths = [.. headings.Select((_, column) => _rows.Max(row => row[column].Length))];
        terminal.WriteLine();
        foreach (string[] row in _rows)
        {
            terminal.WriteLine(string.Join("  ", row.Select((cell, column) =>
                column == 0 || headings[column].Length == 0 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]))).TrimEnd());
        }
    }
}
