using System.Globalization;

namespace DdrocSwarm.Simulation;

internal static class SignificantDigits
{
    /// <summary>Rounds to two significant digits, by way of text so that no platform's logarithm has a say.</summary>
    public static double Two(double value) => double.Parse(Text.Of($"{value:G2}"), CultureInfo.InvariantCulture);
}
