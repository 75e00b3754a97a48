using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Every distribution that keeps each outcome under its cap, (1 + radius) · its nominal weight.</summary>
internal sealed class DensityRatioSet(ImmutableArray<double> nominal, double radius) : IAmbiguitySet
{
    // Probability that is left over only by rounding goes to no outcome.
    private const double NegligibleMass = 1e-14;

    // A cap above 1 never binds, and clipping it keeps a huge radius well scaled.
    private const double LargestUsefulCap = 2;

    private static readonly SoftplusSmoothing Softplus = new();
    private static readonly BarrierSmoothing Barrier = new();
    private static readonly ExponentialSmoothing Exponential = new();

    public BallKind Kind => BallKind.Ratio;

    public ImmutableArray<double> Nominal => nominal;

    public double Radius => radius;

    public bool IsPoint => radius < SetDefaults.PointRadius;

    public int Count => nominal.Length;

    /// <summary>Every distribution on the allowed outcomes.</summary>
    public static DensityRatioSet Simplex(IReadOnlyList<bool> allowed)
    {
        double count = allowed.Count(isAllowed => isAllowed);
        ImmutableArray<double> even = [.. allowed.Select(isAllowed => isAllowed ? 1 / count : 0)];
        return new DensityRatioSet(even, LargestUsefulCap * count);
    }

    /// <summary>The most weight that a member gives an outcome.</summary>
    public double Cap(int outcome) => (1 + radius) * nominal[outcome];

    /// <summary>A cap that gives the same set, and that a solver can work with at any radius.</summary>
    public double ClippedCap(int outcome) => Math.Min(Cap(outcome), LargestUsefulCap);

    public bool CanOccur(int outcome) => nominal[outcome] > 0;

    public bool Contains(IReadOnlyList<double> distribution) =>
        SetDefaults.IsDistributionOn(this, distribution)
        && Enumerable.Range(0, Count).All(i => SetDefaults.IsWithin(distribution[i], Cap(i)));

    /// <summary>A fractional knapsack: outcomes are filled to their caps in order of falling cost.</summary>
    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs) =>
        FillInOrder(SetDefaults.ByFallingCost(this, costs));

    public SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind)
    {
        Smoothing smoothing = kind switch
        {
            SmoothingKind.Softplus => Softplus,
            SmoothingKind.Barrier => Barrier,
            SmoothingKind.Exponential => Exponential,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
        return smoothing.Minimise(this, costs, width).Case;
    }

    /// <summary>
    /// The same, with weights that sum to 1 to the last digit. At small widths no threshold that a double can hold
    /// achieves that, so the last Newton step is taken in the weights themselves.
    /// </summary>
    public SmoothCase SmoothedExactly(double[] costs, double width, SmoothingKind kind)
    {
        SmoothCase smooth = Smoothed(costs, width, kind);
        if (smooth.Hessian is DiagonalHessian { IsZero: false } hessian)
        {
            double shortfall = 1 - Vectors.Sum(smooth.Adversary);
            Vectors.AddScaled(smooth.Adversary, shortfall / hessian.TotalRate, hessian.Rates);
        }
        return smooth;
    }

    /// <summary>Clips to the caps, then scales a surplus away or shares a shortfall over the room left.</summary>
    public double[] Project(double[] guess)
    {
        double[] clipped = Vectors.Of(guess.Length, i => Math.Clamp(guess[i], 0, Cap(i)));
        double sum = Vectors.Sum(clipped);
        double room = 1 + radius - sum;
        if (sum >= 1 || room <= 0)
            return Vectors.Of(clipped.Length, i => clipped[i] / sum);
        return Vectors.Of(clipped.Length, i => clipped[i] + (Cap(i) - clipped[i]) * (1 - sum) / room);
    }

    /// <summary>A random mixture of two random vertices.</summary>
    public ImmutableArray<double> RandomMember(ref RandomStream random)
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        random.Shuffle<int>(order);
        ImmutableArray<double> first = FillInOrder(order);
        random.Shuffle<int>(order);
        ImmutableArray<double> second = FillInOrder(order);
        return [.. Weights.Mix(random.NextDouble(), first, second)];
    }

    public IAmbiguitySet WithRadius(double radius) => new DensityRatioSet(nominal, radius);

    public IAmbiguitySet Select(
        IReadOnlyList<int> outcomes, IReadOnlyList<bool> kept, ImmutableArray<double> nominal) =>
        new DensityRatioSet(nominal, radius);

    public IAmbiguitySet Uniform(int count) =>
        new DensityRatioSet(Weights.Normalise(Weights.Uniform(count), "nominal weights"), radius);

    private ImmutableArray<double> FillInOrder(int[] order)
    {
        double[] member = new double[Count];
        double remaining = 1;
        foreach (int i in order)
        {
            if (remaining < NegligibleMass)
                break;
            member[i] = Math.Min(remaining, Cap(i));
            remaining -= member[i];
        }
        return [.. member];
    }
}
