using System.Collections.Immutable;

namespace DdrocSwarm.Robust;

/// <summary>Turns weights in any scale into a distribution.</summary>
internal static class Weights
{
    private const double SumRounding = 1e-12;

    public static ImmutableArray<double> Uniform(int count) => [.. Enumerable.Repeat(1.0 / count, count)];

    /// <summary>
    /// Scales to sum 1. Weights that already do so to rounding keep their bits, so a saved plan reads back unchanged.
    /// </summary>
    public static ImmutableArray<double> Normalise(IEnumerable<double> weights, string what)
    {
        double[] values = [.. weights];
        int bad = Array.FindIndex(values, value => !(value >= 0 && double.IsFinite(value)));
        if (bad >= 0)
        {
            throw new InputException(
                Text.Of($"Entry {bad + 1} of the {what} is {values[bad]}."), "Use finite numbers of 0 or more.");
        }
        double largest = values.DefaultIfEmpty().Max();
        if (largest == 0)
            throw new InputException($"The {what} have no entry above 0.", "Give at least one a positive weight.");
        if (Math.Abs(values.Sum() - 1) < SumRounding)
            return [.. values];
        double sum = values.Sum(value => value / largest);
        return [.. values.Select(value => value / largest / sum)];
    }

    /// <summary>A value of weight 0 does not count, even an infinite one.</summary>
    /// <summary>share · first + (1 − share) · second.</summary>
    public static double[] Mix(double share, IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        [.. first.Select((value, i) => share * value + (1 - share) * second[i])];

    public static double Mean(IReadOnlyList<double> weights, IReadOnlyList<double> values)
    {
        double sum = 0;
        for (int i = 0; i < weights.Count; i++)
            sum += weights[i] == 0 ? 0 : weights[i] * values[i];
        return sum;
    }
}
