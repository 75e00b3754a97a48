using System.Globalization;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Numbers as the console shows them, the same in every locale.</summary>
internal static class ConsoleFormat
{
    /// <summary>A number to so many significant digits, without an exponent unless it is vast or tiny.</summary>
    public static string Number(double value, int digits = 5)
    {
        if (value == 0)
            return "0";
        double size = Math.Abs(value);
        if (size is not (>= 1e-4 and < 1e9))
            return value.ToString($"0.{new string('0', digits - 1)}e+0", CultureInfo.InvariantCulture);
        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString(Text.Of($"F{decimals}"), CultureInfo.InvariantCulture);
    }

    public static string Unit(Clock clock) => clock == Clock.Steps ? "steps" : "s";

    public static string Time(double time, Clock clock, int digits = 5) => $"{Number(time, digits)} {Unit(clock)}";

    public static string Interval(Estimate estimate) => $"{Number(estimate.Low)} to {Number(estimate.High)}";

    /// <summary>Half an interval's width, as a share of its mean.</summary>
    public static string HalfWidth(Estimate estimate) =>
        estimate.Mean > 0 ? Text.Of($"±{100 * (estimate.High - estimate.Mean) / estimate.Mean:0.00}%") : "";

    public static string Chance(double chance) =>
        chance is 0 or >= 0.001 ? Text.Of($"{100 * chance:0.#}%") : Text.Of($"{chance:0.0e+0}");

    public static string Count(long count, string noun) => Text.Of($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A rough time on the user's own clock.</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 100 => Text.Of($"{Math.Ceiling(seconds)} s"),
        < 100 * 60 => Text.Of($"{seconds / 60:0} min"),
        _ => Text.Of($"{seconds / 3600:0.#} h"),
    };
}
