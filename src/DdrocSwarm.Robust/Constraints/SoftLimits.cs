namespace DdrocSwarm.Robust;

/// <summary>
/// Upper limits on single costs, as a penalty for local searches. It steers a search and proves nothing: whoever asks
/// for the search checks the result.
/// </summary>
/// <param name="Values">The limit on each cost, or ∞.</param>
/// <param name="Weight">What a unit over a limit adds to the worst case. It must exceed what it saves.</param>
internal sealed record SoftLimits(double[] Values, double Weight)
{
    public bool Has(int outcome) => double.IsFinite(Values[outcome]);

    public SoftLimits Scaled(double factor) => this with { Values = [.. Values.Select(limit => factor * limit)] };

    /// <summary>Any excess also doubles the worst case, so that a candidate which just misses a limit loses.</summary>
    public double Penalty(double worstCase, IReadOnlyList<double> costs)
    {
        double excess = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            if (costs[i] > Values[i])
                excess += costs[i] - Values[i];
        }
        return excess > 0 ? worstCase + Weight * excess : 0;
    }

    /// <summary>
    /// Adds a softplus for each limit to the value and the gradient, but not to the Hessian. It starts to rise before
    /// the limit, so a minimum lies a few widths inside.
    /// </summary>
    public SmoothCase Penalise(SmoothCase smooth, double[] costs, double width)
    {
        double value = smooth.Value;
        double[] gradient = [.. smooth.Adversary];
        for (int i = 0; i < Values.Length; i++)
        {
            if (!Has(i))
                continue;
            (double penalty, double slope, _) = SoftplusSmoothing.Softplus(costs[i] - Values[i], Weight, width);
            value += penalty;
            gradient[i] += slope;
        }
        return smooth with { Value = value, Adversary = gradient };
    }

    /// <summary>The limits of the listed outcomes, where they are kept; null if that leaves none.</summary>
    public SoftLimits? Select(IReadOnlyList<int> outcomes, IReadOnlyList<bool> kept)
    {
        double[] values = [.. outcomes.Select((outcome, k) => kept[k] ? Values[outcome] : double.PositiveInfinity)];
        return values.Any(double.IsFinite) ? this with { Values = values } : null;
    }
}
