namespace DdrocSwarm.Cli;

/// <summary>A plain table. The first column and those without a heading align left, and the others right.</summary>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> _rows = [headings];

    public void Add(params string[] cells) => _rows.Add([.. cells.Select(Terminal.EscapeControls)]);

    public void Print(Terminal terminal)
    {
        int[] widths = [.. headings.Select((_, column) => _rows.Max(row => row[column].Length))];
        terminal.WriteLine();
        foreach (string[] row in _rows)
            terminal.WriteLine(string.Join("  ", row.Select(Pad)).TrimEnd());

        string Pad(string cell, int column)
        {
            bool alignLeft = column == 0 || headings[column].Length == 0;
            return alignLeft ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        }
    }
}
