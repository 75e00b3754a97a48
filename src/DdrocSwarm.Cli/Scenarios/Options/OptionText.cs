using System.Collections.Immutable;
using System.Globalization;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>Parses the values of options. They read the same on a command line, in a scenario, in any locale.</summary>
internal static class OptionText
{
    /// <summary>Just under 2^53, past which a double no longer holds every integer.</summary>
    private const double MaxExactInteger = 9e15;

    /// <summary>A finite number that <paramref name="isValid"/> accepts, as <paramref name="expected"/> says.</summary>
    public static double Number(string text, Func<double, bool> isValid, string expected)
    {
        if (Numeral.Invariant(text) is not { } number || !isValid(number))
            throw Invalid(text, expected);
        // Adding zero turns -0 into 0.
        return number + 0.0;
    }

    /// <summary>A number from 0 to 1, both included.</summary>
    public static double Fraction(string text) =>
        Number(text, number => number is >= 0 and <= 1, "a number from 0 to 1");

    /// <summary>A number strictly between 0 and 1, or a percentage.</summary>
    public static double Proportion(string text, string example)
    {
        return NumberOrPercentage(text) is > 0 and < 1 and double number
            ? number
            : throw Invalid(text, $"a number between 0 and 1, such as {example}");
    }

    /// <summary>The number, or null if the text is none.</summary>
    public static double? NumberOrPercentage(string text) =>
        text.EndsWith('%') ? Numeral.Invariant(text.AsSpan()[..^1]) / 100 : Numeral.Invariant(text);

    /// <summary>A whole number, which may also be written as 1e6.</summary>
    public static long Integer(string text, long min = long.MinValue, long max = long.MaxValue)
    {
        bool isDigits = long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long exact);
        if (isDigits && exact >= min && exact <= max)
            return exact;
        string range = min == long.MinValue ? "" : Text.Of($" from {min:N0} to {max:N0}");
        return (long)Number(text, IsValid, $"a whole number{range}");

        bool IsValid(double number) =>
            double.IsInteger(number) && Math.Abs(number) < MaxExactInteger && number >= min && number <= max;
    }

    public static int Count(string text, int max = int.MaxValue) => (int)Integer(text, 1, max);

    /// <summary>A time above 0 in seconds, from a plain number or one with a unit.</summary>
    public static double Duration(string text, double max = double.MaxValue)
    {
        double seconds = Units.ParseSeconds(text);
        if (seconds > 0 && seconds <= max)
            return seconds;
        string limit = max < double.MaxValue ? Text.Of($" and up to {max:N0}") : "";
        throw Invalid(text, $"a time above 0{limit}");
    }

    /// <summary>Events in a unit of time: a plain number, or one such as 3/h.</summary>
    public static double Rate(string text)
    {
        string[] parts = text.Split('/', 2, StringSplitOptions.TrimEntries);
        double? period = parts.Length == 1 ? 1 : Units.Seconds(parts[1]) ?? Numeral.Invariant(parts[1]);
        double? rate = Numeral.Invariant(parts[0]) / period;
        return rate is > 0 and < double.PositiveInfinity
            ? rate.Value
            : throw Invalid(text, "a rate above 0, such as 0.1 or 3/h");
    }

    public static bool Flag(string text) => text.Trim().ToLowerInvariant() switch
    {
        "" or "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw Invalid(text, "true or false"),
    };

    public static bool Is(string text, string word) => text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    public static T Choice<T>(string text)
        where T : struct, Enum => EnumNames.Parse<T>(text) ?? throw Invalid(text, EnumNames.List<T>());

    /// <summary>A choice, or null for <c>auto</c>.</summary>
    public static T? ChoiceOrAuto<T>(string text)
        where T : struct, Enum
    {
        if (Is(text, "auto"))
            return null;
        return EnumNames.Parse<T>(text) ?? throw Invalid(text, $"auto, {EnumNames.List<T>()}");
    }

    public static string NonEmpty(string text) =>
        string.IsNullOrWhiteSpace(text) || text.Contains('\0') ? throw Invalid(text, "a name that is not empty") : text;

    /// <summary>A path relative to a scenario's folder. The command line has none, so its paths stay as is.</summary>
    public static string PathIn(string folder, string text)
    {
        string path = NonEmpty(text);
        // A scenario written on Windows should run elsewhere too.
        return folder.Length == 0 ? path : Path.Combine(folder, path.Replace('\\', '/'));
    }

    /// <summary>Whether text that could also be a mistyped number looks like a path, or names a file.</summary>
    public static bool IsMeantAsPath(string text, string folder)
    {
        if (string.IsNullOrWhiteSpace(text))
            return false;
        bool hasExtension = Path.GetExtension(text) is ['.', char first, ..] && char.IsLetter(first);
        bool hasFolder = text.AsSpan().ContainsAny('/', '\\');
        return hasExtension || hasFolder || File.Exists(PathIn(folder, text));
    }

    public static string Address(string text)
    {
        int colon = text.LastIndexOf(':');
        ReadOnlySpan<char> port = text.AsSpan(colon + 1);
        bool isPort = ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out _);
        return colon > 0 && isPort ? text.Trim() : throw Invalid(text, "HOST:PORT, such as 127.0.0.1:4053");
    }

    public static ImmutableArray<T> List<T>(string text, Func<string, T> parseItem) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(parseItem)];

    /// <summary>Whether the text is a number to those who write a decimal comma or group their thousands.</summary>
    public static bool IsNumberWithComma(string text) => text.Contains(',') && Numeral.Of(text).IsNumber;

    public static InputException Invalid(string text, string expected)
    {
        string advice = IsNumberWithComma(text) ? ", with a decimal point and no commas" : "";
        return new InputException($"{Spelling.Quote(text)} is not a valid value.", $"Use {expected}{advice}.");
    }
}
