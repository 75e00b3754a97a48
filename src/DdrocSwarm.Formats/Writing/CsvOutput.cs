using System.Buffers;
using System.Globalization;

namespace DdrocSwarm.Formats;

/// <summary>Writes CSV that is the same in every locale, and whose text no spreadsheet runs as a formula.</summary>
internal sealed class CsvOutput(TextWriter writer)
{
    // Semicolons and tabs part cells in other locales, where what follows one could start a formula.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private bool _inRow;

    /// <summary>Writes a whole row of strings, numbers, booleans and nulls.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            if (cell is double number)
                Number(number);
            else if (cell is bool flag)
                Cell(flag ? "true" : "false");
            else
                Text(Convert.ToString(cell, CultureInfo.InvariantCulture));
        }
        EndRow();
    }

    public CsvOutput Text(string? text)
    {
        text ??= "";
        if (LooksLikeFormula(text))
            text = "'" + text;
        bool hasOuterSpace = text.AsSpan().Trim().Length < text.Length;
        bool needsQuotes = hasOuterSpace || text.AsSpan().ContainsAny(NeedQuotes);
        return Cell(needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>The shortest digits that read back as the same number; an empty cell if it is not finite.</summary>
    public CsvOutput Number(double? number) =>
        Cell(number is { } value && double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "");

    public CsvOutput Number(long number) => Cell(number.ToString(CultureInfo.InvariantCulture));

    public void EndRow()
    {
        writer.Write('\n');
        _inRow = false;
    }

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && Numeral.Invariant(text) is null;

    private CsvOutput Cell(string cell)
    {
        if (_inRow)
            writer.Write(',');
        writer.Write(cell);
        _inRow = true;
        return this;
    }
}
