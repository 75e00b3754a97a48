using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Every distribution within a total variation r of the nominal one. Such a distribution keeps a share 1 − r of the
/// nominal weight in place and puts the rest anywhere, so it is a mixture of members of two density-ratio sets.
/// </summary>
internal sealed class VariationSet : IAmbiguitySet
{
    private readonly IReadOnlyList<bool> _allowed;
    private readonly double _movedShare;
    private readonly DensityRatioSet _moved;
    private readonly DensityRatioSet _kept;

    /// <summary>Weight may move only to the allowed outcomes, which include all that have any.</summary>
    public VariationSet(ImmutableArray<double> nominal, double radius, IReadOnlyList<bool> allowed)
    {
        Nominal = nominal;
        Radius = radius;
        _allowed = allowed;
        _movedShare = Math.Min(radius, 1);
        _moved = DensityRatioSet.Simplex(allowed);
        _kept = new DensityRatioSet(nominal, radius < 1 ? radius / (1 - radius) : 0);
    }

    public BallKind Kind => BallKind.Variation;

    public ImmutableArray<double> Nominal { get; }

    public double Radius { get; }

    public bool IsPoint => Radius < SetDefaults.PointRadius;

    /// <summary>Every distribution on a number of outcomes.</summary>
    public static VariationSet Everything(int count) => AroundUniform(count, 1);

    /// <summary>
    /// A radius at which the set around the frequencies of independent draws misses their true distribution with a
    /// chance of at most <paramref name="alpha"/>. Both bounds depend on the sizes alone, so the smaller may be taken.
    /// </summary>
    public static double ConfidenceRadius(int outcomes, double draws, double alpha)
    {
        // Hoeffding's inequality for each of the 2ᵐ subsets of the outcomes (Weissman and others, 2003).
        double bySubsets = Math.Sqrt((outcomes * Math.Log(2) - Math.Log(alpha)) / (2 * draws));

        // The most that the mean can be, and McDiarmid's inequality around it.
        double byMean = Math.Sqrt((outcomes - 1) / draws) / 2 + Math.Sqrt(-Math.Log(alpha) / (2 * draws));
        return Math.Min(1, Math.Min(bySubsets, byMean));
    }

    public bool CanOccur(int outcome) => Nominal[outcome] > 0 || (Radius > 0 && _allowed[outcome]);

    public bool Contains(IReadOnlyList<double> distribution) =>
        SetDefaults.IsDistributionOn(this, distribution) && SetDefaults.IsWithin(Distance(distribution), Radius);

    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs) =>
        [.. Weights.Mix(_movedShare, _moved.WorstDistribution(costs), _kept.WorstDistribution(costs))];

    public SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind)
    {
        if (IsPoint)
            return SetDefaults.Fixed(Nominal, costs);
        if (_movedShare == 1)
            return _moved.SmoothedExactly(costs, width, kind);
        SmoothCase moved = _moved.SmoothedExactly(costs, WidthFor(_movedShare), kind);
        SmoothCase kept = _kept.SmoothedExactly(costs, WidthFor(1 - _movedShare), kind);
        return new SmoothCase(
            _movedShare * moved.Value + (1 - _movedShare) * kept.Value,
            Weights.Mix(_movedShare, moved.Adversary, kept.Adversary),
            new MixtureHessian(_movedShare, moved.Hessian, kept.Hessian));

        // On the central path every barrier term has the same weight, whatever its part's share.
        double WidthFor(double share) => kind == SmoothingKind.Softplus ? width : width / share;
    }

    public double[] Project(double[] guess) => SetDefaults.Shrink(this, guess, Distance);

    public ImmutableArray<double> RandomMember(ref RandomStream random) => SetDefaults.RandomMember(this, ref random);

    public IAmbiguitySet WithRadius(double radius) => new VariationSet(Nominal, radius, _allowed);

    public IAmbiguitySet Select(
        IReadOnlyList<int> outcomes, IReadOnlyList<bool> kept, ImmutableArray<double> nominal) =>
        new VariationSet(nominal, Radius, [.. outcomes.Select((outcome, k) => kept[k] && _allowed[outcome])]);

    public IAmbiguitySet Uniform(int count) => AroundUniform(count, Radius);

    private static VariationSet AroundUniform(int count, double radius) =>
        new(Weights.Uniform(count), radius, [.. Enumerable.Repeat(true, count)]);

    private double Distance(IReadOnlyList<double> distribution) =>
        distribution.Select((weight, i) => Math.Abs(weight - Nominal[i])).Sum() / 2;
}
