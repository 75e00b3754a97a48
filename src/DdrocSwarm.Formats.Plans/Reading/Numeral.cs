using System.Globalization;

namespace DdrocSwarm.Formats;

/// <summary>A number's two readings: where the decimal mark is a point, and where it is a comma. Null is a reading that does not fit.</summary>
internal readonly record struct Numeral(double? WithPoint, double? WithComma)
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && point != comma;

    /// <summary>Reads decimals, exponents, grouped thousands, fractions such as 1/3, and percentages. Only finite values count.</summary>
    public static Numeral Of(string text) => new(Read(text, '.', ','), Read(text, ',', '.'));

    /// <summary>A number as programs write it: a decimal point and no grouping.</summary>
    public static double? Invariant(ReadOnlySpan<char> text) =>
        double.TryParse(text.Trim(), Plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    public static bool IsDigits(string text) => text.Length > 0 && text.All(char.IsAsciiDigit);

    /// <summary>Whether the cell is what people, spreadsheets and data frames write where they have no value.</summary>
    public static bool IsMissing(string cell) =>
        cell is "" or "-" or "NaN" or "nan" or "inf" or "Inf" or "Infinity" or "n/a" or "N/A" or "#N/A" or ['#', .., '!'];

    private static double? Read(ReadOnlySpan<char> text, char mark, char group)
    {
        int slash = text.IndexOf('/');
        double? value = text.EndsWith('%') ? Decimal(text[..^1], mark, group) / 100
            : slash > 0 ? Decimal(text[..slash], mark, group) / Decimal(text[(slash + 1)..], mark, group)
            : Decimal(text, mark, group);
        return value is { } number && double.IsFinite(number) ? number : null;
    }

    private static double? Decimal(ReadOnlySpan<char> text, char mark, char group)
    {
        text = text.Trim();
        if (text.Length > 400)
            return null;
        Span<char> plain = stackalloc char[text.Length];
        int length = 0, digits = 0;
        bool grouped = false, whole = true;
        foreach (char letter in text)
        {
            if (whole && (letter == group || letter is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’'))
            {
                // Thousands come in threes after a first group that does not begin with 0.
                if (grouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0')
                    return null;
                (grouped, digits) = (true, 0);
                continue;
            }
            if (letter == group)
                return null;
            char ascii = letter == mark ? '.' : letter == '−' ? '-' : char.IsDigit(letter) ? (char)('0' + char.GetNumericValue(letter)) : letter;
            if (whole && char.IsAsciiDigit(ascii))
                digits++;
            else if (length > 0 || ascii == '.')
                whole = false;
            if (grouped && ascii is 'e' or 'E')
                return null;
            plain[length++] = ascii;
        }
        return grouped && digits != 3 ? null : Invariant(plain[..length]);
    }
}
