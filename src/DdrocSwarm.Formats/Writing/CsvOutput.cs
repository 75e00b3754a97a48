using System.Buffers;
using System.Globalization;

namespace DdrocSwarm.Formats;

/// <summary>Writes CSV that is the same in every locale, and whose text a spreadsheet will not run as a formula.</summary>
internal sealed class CsvOutput(TextWriter writer)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private bool _inRow;

    /// <summary>Writes a whole row of strings, numbers, booleans and nulls.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            _ = cell switch
            {
                double number => Number(number),
                bool flag => Cell(flag ? "true" : "false"),
                _ => Text(Convert.ToString(cell, CultureInfo.InvariantCulture)),
            };
        }
        EndRow();
    }

    public CsvOutput Text(string? text)
    {
        text ??= "";
        if (text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && Numeral.Invariant(text) is null)
            text = "'" + text;
        // Semicolons and tabs part cells in other locales, where what follows one could start a formula.
        bool quoted = text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().Trim().Length < text.Length;
        return Cell(quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>The shortest digits that read back as the same number; an empty cell where there is no finite one.</summary>
    public CsvOutput Number(double? number) => Cell(number is { } value && double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "");

    public CsvOutput Number(long number) => Cell(number.ToString(CultureInfo.InvariantCulture));

    public void EndRow()
    {
        writer.Write('\n');
        _inRow = false;
    }

    private CsvOutput Cell(string cell)
    {
        if (_inRow)
            writer.Write(',');
        writer.Write(cell);
        _inRow = true;
        return this;
    }
}
