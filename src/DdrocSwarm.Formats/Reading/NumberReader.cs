namespace DdrocSwarm.Formats;

/// <summary>Reads the numbers of one table. Whether 1,234 is about one or about a thousand is settled by the table's other numbers.</summary>
/// <param name="table">The table that the cells come from.</param>
/// <param name="cells">All its numeric cells, which are looked through only if one is ambiguous.</param>
/// <param name="notes">Hears of a reading that the user may not expect.</param>
internal sealed class NumberReader(Table table, IEnumerable<string> cells, ICollection<string> notes)
{
    private (bool Point, bool Comma)? _marksSeen;
    private bool _noted;

    /// <summary>Reads a number of 0 or more. <paramref name="what"/> names it in errors.</summary>
    public double NotNegative(string cell, int line, string what) => Read(cell, line, what) is >= 0 and var value
        ? value + 0.0
        : throw table.File.Error(line, $"The {what} {Spelling.Quote(cell)} is negative.", "Use a number of 0 or more.");

    public double Read(string cell, int line, string what)
    {
        Numeral numeral = Numeral.Of(cell);
        if (!numeral.IsAmbiguous)
        {
            return numeral.WithPoint ?? numeral.WithComma ?? throw table.File.Error(
                line, cell.Length == 0 ? $"The {what} is missing." : $"The {what} {Spelling.Quote(cell)} is not a finite number.",
                "Write a number such as 12 or 0.5.");
        }
        bool hasComma = cell.Contains(',');
        bool decimalComma = (_marksSeen ??= MarksSeen()) switch
        {
            (true, false) => false,
            (false, true) => true,
            // Semicolons part the cells because the comma is taken; elsewhere a point is the usual decimal mark.
            (false, false) when hasComma == (table.Delimiter == ';') => hasComma,
            _ => throw table.File.Error(
                line,
                $"The {what} {Spelling.Quote(cell)} is ambiguous: its mark may be decimal or may group thousands.",
                "Write it without a thousands separator, or with more or fewer than three decimals."),
        };
        double value = (decimalComma ? numeral.WithComma : numeral.WithPoint).GetValueOrDefault();
        if (!_noted && (hasComma != decimalComma || (hasComma && _marksSeen == (false, false))))
        {
            string mark = decimalComma ? "comma" : "point";
            notes.Add(Text.Of($"In {table.File.ShortName} the decimal mark was taken to be a {mark}, so '{cell}' on line {line} is {value}."));
            _noted = true;
        }
        return value;
    }

    private (bool, bool) MarksSeen()
    {
        bool point = false, comma = false;
        foreach (string cell in cells)
        {
            Numeral numeral = Numeral.Of(Units.Split(cell).Number);
            point |= numeral is { WithPoint: not null, WithComma: null };
            comma |= numeral is { WithPoint: null, WithComma: not null };
        }
        return (point, comma);
    }
}
