using System.Globalization;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Numbers as the console shows them, the same in every locale.</summary>
internal static class ConsoleFormat
{
    /// <summary>A number to so many significant digits, without an exponent unless it is vast or tiny.</summary>
    public static string Number(double value, int digits = 5) => value == 0 ? "0" : Math.Abs(value) is >= 1e-4 and < 1e9
        ? value.ToString(Text.Of($"F{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))))}"), CultureInfo.InvariantCulture)
        : value.ToString($"0.{new string('0', digits - 1)}e+0", CultureInfo.InvariantCulture);

    public static string Unit(Clock clock) => clock == Clock.Steps ? "steps" : "s";

    public static string Interval(Estimate estimate) => $"{Number(estimate.Low)} to {Number(estimate.High)}";

    public static string HalfWidth(Estimate estimate) => estimate.Mean > 0 ? Text.Of($"±{100 * (estimate.High - estimate.Mean) / estimate.Mean:0.00}%") : "";

    public static string Chance(double chance) => chance is 0 or >= 0.001 ? Text.Of($"{100 * chance:0.#}%") : Text.Of($"{chance:0.0e+0}");

    public static string Count(long count, string noun) => Text.Of($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double seconds) => seconds < 100 ? Text.Of($"{Math.Ceiling(seconds)} s")
        : seconds < 6000 ? Text.Of($"{seconds / 60:0} min") : Text.Of($"{seconds / 3600:0.#} h");
}
