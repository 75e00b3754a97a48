using System.Globalization;

namespace DdrocSwarm.Formats;

/// <summary>The units that may follow a number or head a column.</summary>
internal static class Units
{
    /// <summary>A time of 0 or more in seconds, from a plain number or one with a unit such as 90s, 5m or 2h.</summary>
    public static double ParseSeconds(string text)
    {
        (string number, string unit) = Split(text.Trim());
        double? seconds = Numeral.Invariant(number) * (unit.Length == 0 ? 1 : Seconds(unit));
        if (seconds is >= 0 and < double.PositiveInfinity)
            return seconds.Value;
        bool hasComma = Numeral.Of(text).IsNumber && text.Contains(',');
        string commas = hasComma ? ", with a decimal point and no commas" : "";
        throw new InputException(
            $"{Spelling.Quote(text)} is not a valid value.",
            $"Use a time such as 90, 90s, 5m or 2h{commas}.");
    }

    /// <summary>The seconds in a time such as 0:01:30. One with two parts could be hours or minutes.</summary>
    public static double ParseClockTime(string text)
    {
        // As pandas writes a timedelta.
        const string NoDays = "0 days ";
        string clock = text.StartsWith(NoDays, StringComparison.Ordinal) ? text[NoDays.Length..] : text;
        bool isWhole = clock.Count(letter => letter == ':') == 2;
        if (isWhole && TimeSpan.TryParse(clock, CultureInfo.InvariantCulture, out TimeSpan time) && time.Days == 0)
            return time.TotalSeconds;
        throw new InputException(
            $"The time {Spelling.Quote(text)} is ambiguous.",
            "Write seconds, or hours, minutes and seconds as 0:01:30.");
    }

    /// <summary>How many seconds the unit is, or null if it is no unit of time.</summary>
    public static double? Seconds(string unit) => unit.ToLowerInvariant() switch
    {
        "ms" or "milliseconds" => 1e-3,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3_600,
        "d" or "day" or "days" => 86_400,
        _ => null,
    };

    /// <summary>How many metres the unit is, or null if it is no unit of length.</summary>
    public static double? Metres(string unit) => unit.ToLowerInvariant() switch
    {
        "mm" or "millimetres" or "millimeters" => 1e-3,
        "cm" or "centimetres" or "centimeters" => 1e-2,
        "m" or "metre" or "metres" or "meter" or "meters" => 1,
        "km" or "kilometre" or "kilometer" or "kilometres" or "kilometers" => 1e3,
        "ft" or "feet" => 0.3048,
        "yd" or "yards" => 0.9144,
        "mi" or "mile" or "miles" => 1_609.344,
        _ => null,
    };

    /// <summary>Parts <c>90 s</c> into its number and the letters after it.</summary>
    public static (string Number, string Unit) Split(string text)
    {
        int end = text.Length;
        while (end > 0 && char.IsAsciiLetter(text[end - 1]))
            end--;
        return (text[..end].TrimEnd(), text[end..]);
    }
}
