using System.Globalization;

namespace DdrocSwarm.Formats;

/// <summary>A number's readings with a decimal point and with a decimal comma. Null is one that does not fit.</summary>
internal readonly record struct Numeral(double? WithPoint, double? WithComma)
{
    /// <summary>Longer than any double written out in full, and short enough for the stack.</summary>
    private const int MaxLength = 400;

    private const int GroupLength = 3;

    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && point != comma;

    /// <summary>Reads finite decimals, exponents, grouped thousands, fractions such as 1/3, and percentages.</summary>
    public static Numeral Of(string text) => new(Read(text, '.', ','), Read(text, ',', '.'));

    /// <summary>A number as programs write it: a decimal point and no grouping.</summary>
    public static double? Invariant(ReadOnlySpan<char> text)
    {
        bool isNumber = double.TryParse(text.Trim(), Plain, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    public static bool IsDigits(string text) => text.Length > 0 && text.All(char.IsAsciiDigit);

    /// <summary>Whether the cell is what people, spreadsheets and data frames write where they have no value.</summary>
    public static bool IsMissing(string cell) =>
        cell is "" or "-" or "NaN" or "nan" or "inf" or "Inf" or "Infinity" or "n/a" or "N/A" or "#N/A"
            or ['#', .., '!'];

    private static double? Read(ReadOnlySpan<char> text, char mark, char group)
    {
        int slash = text.IndexOf('/');
        double? value;
        if (text.EndsWith('%'))
            value = Decimal(text[..^1], mark, group) / 100;
        else if (slash > 0)
            value = Decimal(text[..slash], mark, group) / Decimal(text[(slash + 1)..], mark, group);
        else
            value = Decimal(text, mark, group);
        return value is { } number && double.IsFinite(number) ? number : null;
    }

    // Rewrites the number without its grouping and with a decimal point, and parses that.
    private static double? Decimal(ReadOnlySpan<char> text, char mark, char group)
    {
        text = text.Trim();
        if (text.Length > MaxLength)
            return null;
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        int digitsInGroup = 0;
        bool isGrouped = false;
        bool inWholePart = true;
        foreach (char letter in text)
        {
            if (inWholePart && (letter == group || IsGroupSpace(letter)))
            {
                // Thousands come in threes after a first group that does not begin with 0.
                bool groupFits = isGrouped
                    ? digitsInGroup == GroupLength
                    : digitsInGroup is > 0 and <= GroupLength && plain[length - digitsInGroup] != '0';
                if (!groupFits)
                    return null;
                isGrouped = true;
                digitsInGroup = 0;
                continue;
            }
            if (letter == group)
                return null;
            char ascii = letter == mark ? '.' : ToAscii(letter);
            if (inWholePart && char.IsAsciiDigit(ascii))
                digitsInGroup++;
            else if (length > 0 || ascii == '.')
                inWholePart = false;
            if (isGrouped && ascii is 'e' or 'E')
                return null;
            plain[length++] = ascii;
        }
        return isGrouped && digitsInGroup != GroupLength ? null : Invariant(plain[..length]);
    }

    // Spaces of any width, and the Swiss apostrophe.
    private static bool IsGroupSpace(char letter) => letter is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’';

    private static char ToAscii(char letter)
    {
        if (letter == '−')
            return '-';
        return char.IsDigit(letter) ? (char)('0' + char.GetNumericValue(letter)) : letter;
    }
}
