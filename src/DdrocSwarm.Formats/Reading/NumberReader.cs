namespace DdrocSwarm.Formats;

/// <summary>
/// Reads the numbers of one table. Whether 1,234 is about one or about a thousand is settled by its other numbers.
/// </summary>
/// <param name="table">The table that the cells come from.</param>
/// <param name="cells">All its numeric cells, which are looked through only if one is ambiguous.</param>
/// <param name="notes">Hears of a reading that the user may not expect.</param>
internal sealed class NumberReader(Table table, IEnumerable<string> cells, ICollection<string> notes)
{
    private (bool Point, bool Comma)? _decimalMarks;
    private bool _noted;

    /// <summary>Reads a number of 0 or more. <paramref name="what"/> names it in errors.</summary>
    public double NotNegative(string cell, int line, string what)
    {
        double value = Read(cell, line, what);
        if (value >= 0)
            return Math.Abs(value); // The cell may be -0.
        throw table.File.Error(line, $"The {what} {Spelling.Quote(cell)} is negative.", "Use a number of 0 or more.");
    }

    public double Read(string cell, int line, string what)
    {
        Numeral numeral = Numeral.Of(cell);
        if (numeral.IsAmbiguous)
            return ReadAmbiguous(numeral, cell, line, what);
        if ((numeral.WithPoint ?? numeral.WithComma) is { } value)
            return value;
        string fault = cell.Length == 0 ? "is missing" : $"{Spelling.Quote(cell)} is not a finite number";
        throw table.File.Error(line, $"The {what} {fault}.", "Write a number such as 12 or 0.5.");
    }

    private double ReadAmbiguous(Numeral numeral, string cell, int line, string what)
    {
        bool hasComma = cell.Contains(',');
        // A workbook's numbers were turned into text here, with a point.
        if (table.File.IsWorkbook && !hasComma)
            return numeral.WithPoint.GetValueOrDefault();
        _decimalMarks ??= FindDecimalMarks();
        bool decimalComma = _decimalMarks switch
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
        bool groupsThousands = hasComma != decimalComma;
        bool commaWasGuessed = hasComma && _decimalMarks == (false, false);
        if (!_noted && (groupsThousands || commaWasGuessed))
        {
            string mark = decimalComma ? "comma" : "point";
            notes.Add($"In {table.File.ShortName} the decimal mark was taken to be a {mark}, "
                + Text.Of($"so '{cell}' on line {line} is {value}."));
            _noted = true;
        }
        return value;
    }

    private (bool Point, bool Comma) FindDecimalMarks()
    {
        bool point = false;
        bool comma = false;
        foreach (string cell in cells)
        {
            Numeral numeral = Numeral.Of(Units.Split(cell).Number);
            point |= numeral is { WithPoint: not null, WithComma: null };
            comma |= numeral is { WithPoint: null, WithComma: not null };
        }
        return (point, comma);
    }
}
