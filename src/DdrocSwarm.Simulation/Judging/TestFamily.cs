using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One comparison with the theory.</summary>
/// <param name="PValue">The chance of an outcome this far off if the plan is true.</param>
/// <param name="Describe">A sentence for the user, should it fail.</param>
internal sealed record Comparison(double PValue, Func<string> Describe)
{
    /// <summary>A comparison that leaves nothing to chance.</summary>
    public static Comparison Certain(bool holds, Func<string> describe) => new(holds ? 1 : 0, describe);
}

/// <summary>
/// Comparisons that share one part of the false-alarm budget evenly (Bonferroni), so their number does not raise it.
/// </summary>
internal sealed class TestFamily(string name, double budget, IEnumerable<Comparison?> comparisons)
{
    /// <summary>A comparison that fails by this factor on the budget is no run of bad luck.</summary>
    private const double BeyondDoubt = 1e6;

    private readonly Comparison[] _comparisons = [.. comparisons.OfType<Comparison>()];

    /// <summary>The p-value at or below which a comparison fails.</summary>
    public double Threshold => budget / _comparisons.Length;

    public bool FailsBeyondDoubt => _comparisons.Any(comparison => BeyondDoubt * comparison.PValue <= Threshold);

    /// <summary>Whether a comparison passes; null for one that could not be made.</summary>
    public bool? Passes(Comparison? comparison) => comparison is null ? null : comparison.PValue > Threshold;

    public Check ToCheck()
    {
        int failed = _comparisons.Count(comparison => Passes(comparison) == false);
        string? worst = failed > 0 ? _comparisons.MinBy(comparison => comparison.PValue)!.Describe() : null;
        return new Check(name, _comparisons.Length, failed, worst);
    }
}
