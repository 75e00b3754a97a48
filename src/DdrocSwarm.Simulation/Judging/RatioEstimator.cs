using DdrocSwarm.Patrols;
using MathNet.Numerics.Distributions;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The ratio of two sums over independent replications, such as total delay over total incidents. Pooling before dividing avoids
/// the bias of averaging small ratios, and the error comes from the replications alone, since one trajectory's incidents are correlated.
/// </summary>
internal struct RatioEstimator
{
    private double _bases, _amounts, _basesSquared, _products, _amountsSquared;

    /// <summary>How many replications had a base above 0.</summary>
    public int Witnesses { get; private set; }

    /// <summary>The sum of the bases, such as the number of incidents.</summary>
    public readonly double Count => _bases;

    public readonly double Mean => _amounts / _bases;

    /// <summary>The standard error, by the delta method.</summary>
    public readonly double Error =>
        Math.Sqrt(Math.Max(0, _amountsSquared - 2 * Mean * _products + Mean * Mean * _basesSquared) * Witnesses / (Witnesses - 1)) / _bases;

    /// <summary>The mean with its 95% interval, or null before two replications have a part in it.</summary>
    public readonly Estimate? Estimate =>
        Witnesses >= 2 && Student.Interval(Witnesses - 1) * Error is var half ? new(Mean, Math.Max(0, Mean - half), Mean + half) : null;

    public void Add(double amount, double basis)
    {
        (_bases, _amounts, Witnesses) = (_bases + basis, _amounts + amount, Witnesses + (basis > 0 ? 1 : 0));
        (_basesSquared, _products, _amountsSquared) = (_basesSquared + basis * basis, _products + amount * basis, _amountsSquared + amount * amount);
    }

    /// <summary>The same replications with every amount 0.</summary>
    public readonly RatioEstimator Emptied() => new() { _bases = _bases, _basesSquared = _basesSquared, Witnesses = Witnesses };

    /// <summary>
    /// The two-sided chance of a mean this far from the theory if the theory is true, less its own <paramref name="slack"/>.
    /// Delays are skewed, so a sample that happens to lack the long ones has both a low mean and a low spread, and a plain t-test
    /// cries wolf. Here the spread is scaled up to the theory, and is never less than <paramref name="leastVariance"/> for each unit of the base.
    /// </summary>
    public readonly double Chance(double theory, double slack, double leastVariance)
    {
        double miss = Math.Abs(Mean - theory) - slack - 1e-9 * theory;
        double error = Math.Max(Mean > 0 ? Error * Math.Max(1, theory / Mean) : 0, Math.Sqrt(leastVariance / _bases));
        return miss <= 0 ? 1 : error == 0 ? 0 : 2 * StudentT.CDF(0, 1, Witnesses - 1, -miss / error);
    }
}

internal static class Student
{
    private static readonly double[] Known = new double[30];

    /// <summary>The 97.5% point of Student's t. From 30 degrees of freedom Fisher's series is good to six digits.</summary>
    public static double Interval(int freedom) => freedom >= Known.Length
        ? 1.959963985 + (2.372271230 + (2.822498616 + 2.555849680 / freedom) / freedom) / freedom
        : Known[freedom] > 0 ? Known[freedom] : Known[freedom] = Math.Round(StudentT.InvCDF(0, 1, freedom, 0.975), 6);
}
