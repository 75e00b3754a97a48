using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The ratio of two sums over independent replications, such as total delay over total incidents. Pooling before
/// dividing avoids the bias of averaging small ratios. The error comes from the replications alone, since one
/// trajectory's incidents are correlated.
/// </summary>
internal struct RatioEstimator
{
    /// <summary>The relative difference from the theory that summing many delays may leave.</summary>
    private const double Rounding = 1e-9;

    private double _counts;
    private double _amounts;
    private double _squaredCounts;
    private double _products;
    private double _squaredAmounts;

    /// <summary>How many replications had a count above 0.</summary>
    public int Samples { get; private set; }

    /// <summary>The sum of the denominators, such as the number of incidents.</summary>
    public readonly double Count => _counts;

    public readonly double Mean => _amounts / _counts;

    /// <summary>The standard error, by the delta method.</summary>
    public readonly double StandardError
    {
        get
        {
            double squaredResiduals = _squaredAmounts - 2 * Mean * _products + Mean * Mean * _squaredCounts;
            return Math.Sqrt(Math.Max(0, squaredResiduals) * Samples / (Samples - 1)) / _counts;
        }
    }

    /// <summary>The mean with its 95% interval, or null before two replications have a part in it.</summary>
    public readonly Estimate? Estimate
    {
        get
        {
            if (Samples < 2)
                return null;
            double halfWidth = StudentsT.HalfWidth(Samples - 1) * StandardError;
            return new Estimate(Mean, Math.Max(0, Mean - halfWidth), Mean + halfWidth);
        }
    }

    /// <summary>Adds one replication.</summary>
    public void Add(double amount, double count)
    {
        _counts += count;
        _amounts += amount;
        _squaredCounts += count * count;
        _products += amount * count;
        _squaredAmounts += amount * amount;
        if (count > 0)
            Samples++;
    }

    /// <summary>The same replications with every amount 0.</summary>
    public readonly RatioEstimator WithoutAmounts() =>
        new() { _counts = _counts, _squaredCounts = _squaredCounts, Samples = Samples };

    /// <summary>
    /// The standard error to test by. Delays are skewed, so a sample that happens to lack the long ones has both a low
    /// mean and a low spread, and a plain t-test raises false alarms. Here the spread is scaled up to the theory.
    /// </summary>
    /// <param name="theory">The mean under test.</param>
    /// <param name="leastVariance">The least variance to assume for each unit of the count.</param>
    public readonly double StandardErrorUnder(double theory, double leastVariance)
    {
        double scaled = Mean > 0 ? StandardError * Math.Max(1, theory / Mean) : 0;
        return Math.Max(scaled, Math.Sqrt(leastVariance / _counts));
    }

    /// <summary>The two-sided chance of a mean this far from a theory that is true to within a slack.</summary>
    public readonly double PValue(double theory, double slack, double leastVariance)
    {
        double miss = Math.Abs(Mean - theory) - slack - Rounding * theory;
        if (miss <= 0)
            return 1;
        double error = StandardErrorUnder(theory, leastVariance);
        return error > 0 ? 2 * StudentsT.Tail(Samples - 1, miss / error) : 0;
    }
}
