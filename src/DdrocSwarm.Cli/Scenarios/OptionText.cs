using System.Collections.Immutable;
using System.Globalization;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Parses the values of options, which read the same on the command line and in a scenario, in every locale.</summary>
internal static class OptionText
{
    public static double Number(string text, Func<double, bool> fits, string range) =>
        Numeral.Invariant(text) is { } number && fits(number) ? number + 0.0 : throw Bad(text, range);

    public static double Fraction(string text) => Number(text, share => share is >= 0 and <= 1, "a number from 0 to 1");

    public static long Whole(string text, long least, long most)
    {
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long exact) && exact >= least && exact <= most)
            return exact;
        string range = least == long.MinValue ? "a whole number" : Text.Of($"a whole number from {least:N0} to {most:N0}");
        // Also 1e6, as far as a double counts exactly.
        return (long)Number(text, number => double.IsInteger(number) && Math.Abs(number) < 9e15 && number >= least && number <= most, range);
    }

    public static int Count(string text, int most = int.MaxValue) => (int)Whole(text, 1, most);

    public static double Duration(string text, double most = double.MaxValue) => Units.ParseSeconds(text) is > 0 and double seconds && seconds <= most
        ? seconds
        : throw Bad(text, most < double.MaxValue ? Text.Of($"a time above 0 and up to {most:N0}") : "a time above 0");

    /// <summary>Events in a unit of time: a plain number, or one such as 3/h.</summary>
    public static double Rate(string text)
    {
        string[] parts = text.Split('/', 2, StringSplitOptions.TrimEntries);
        double? period = parts.Length == 1 ? 1 : Units.Seconds(parts[1]) ?? Numeral.Invariant(parts[1]);
        return Numeral.Invariant(parts[0]) / period is > 0 and < double.PositiveInfinity and double rate
            ? rate
            : throw Bad(text, "a rate above 0, such as 0.1 or 3/h");
    }

    /// <summary>A number between 0 and 1, or a percentage.</summary>
    public static double Share(string text, string example) =>
        (text.EndsWith('%') ? Numeral.Invariant(text.AsSpan()[..^1]) / 100 : Numeral.Invariant(text)) is > 0 and < 1 and double share
            ? share
            : throw Bad(text, $"a number between 0 and 1, such as {example}");

    public static bool Flag(string text) => text.Trim().ToLowerInvariant() switch
    {
        "" or "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw Bad(text, "true or false"),
    };

    public static bool Is(string text, string word) => text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    public static T Choice<T>(string text, string besides = "")
        where T : struct, Enum
    {
        string[] names = Enum.GetNames<T>();
        return Array.Find(names, name => Is(text, name)) is { } chosen
            ? Enum.Parse<T>(chosen)
            : throw Bad(text, $"{besides}{string.Join(", ", names[..^1])} or {names[^1]}".ToLowerInvariant());
    }

    /// <summary>A choice, or null for <c>auto</c>.</summary>
    public static T? ChoiceOrAuto<T>(string text)
        where T : struct, Enum => Is(text, "auto") ? null : Choice<T>(text, "auto, ");

    public static string Filled(string text) => string.IsNullOrWhiteSpace(text) || text.Contains('\0') ? throw Bad(text, "a name that is not empty") : text;

    public static string Address(string text) =>
        text.LastIndexOf(':') is > 0 and int colon && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out _)
            ? text.Trim()
            : throw Bad(text, "HOST:PORT, such as 127.0.0.1:4053");

    /// <summary>ROBOT:AT or ROBOT:AT:BACK.</summary>
    public static Breakdown Breakdown(string text) => text.Split(':') is { Length: 2 or 3 } parts
        ? Breakdown(parts[0], parts[1], parts.ElementAtOrDefault(2))
        : throw Bad(text, "ROBOT:AT or ROBOT:AT:BACK, such as 0:10m:25m");

    public static Breakdown Breakdown(string robot, string at, string? back)
    {
        Breakdown breakdown = new((int)Whole(robot, 0, Limits.Robots - 1), Duration(at), back is null ? null : Units.ParseSeconds(back));
        return breakdown.Back <= breakdown.At ? throw Bad(back!, $"a time of return after the breakdown at {at}") : breakdown;
    }

    public static ImmutableArray<T> List<T>(string text, Func<string, T> item) => [.. text.Split(',', StringSplitOptions.TrimEntries).Select(item)];

    private static InputException Bad(string text, string expected) => new(
        $"{Spelling.Quote(text)} is not a valid value.",
        $"Use {expected}{(Numeral.Of(text).IsNumber && text.Contains(',') ? ", with a decimal point and no commas" : "")}.");
}
