using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Every distribution that keeps each outcome under its cap, (1 + radius) · its nominal weight.</summary>
internal sealed class DensityRatioSet(ImmutableArray<double> nominal, double radius) : IAmbiguitySet
{
    // Below this radius the room under the caps is too near rounding for an interior point method.
    private const double PointRadius = 1e-10;

    // What a distribution may miss by after a solve, or after being written to a file and read back.
    private const double SumTolerance = 1e-8;
    private const double RelativeCapTolerance = 1e-9;
    private const double AbsoluteCapTolerance = 1e-12;

    // Probability that is left over only by rounding goes to no outcome.
    private const double NegligibleMass = 1e-14;

    // A cap above 1 never binds, and clipping it keeps a huge radius well scaled.
    private const double LargestUsefulCap = 2;

    private static readonly SoftplusSmoothing Softplus = new();
    private static readonly BarrierSmoothing Barrier = new();
    private static readonly ExponentialSmoothing Exponential = new();

    public ImmutableArray<double> Nominal => nominal;

    public double Radius => radius;

    public bool IsPoint => radius < PointRadius;

    public int Count => nominal.Length;

    /// <summary>The most weight that a member gives an outcome.</summary>
    public double Cap(int outcome) => (1 + radius) * nominal[outcome];

    /// <summary>A cap that gives the same set, and that a solver can work with at any radius.</summary>
    public double ClippedCap(int outcome) => Math.Min(Cap(outcome), LargestUsefulCap);

    public bool CanOccur(int outcome) => nominal[outcome] > 0;

    public bool Contains(IReadOnlyList<double> distribution)
    {
        return distribution.Count == Count
            && Math.Abs(distribution.Sum() - 1) < SumTolerance
            && Enumerable.Range(0, Count).All(IsWithinCap);

        bool IsWithinCap(int i) =>
            distribution[i] >= 0 && distribution[i] <= Cap(i) * (1 + RelativeCapTolerance) + AbsoluteCapTolerance;
    }

    /// <summary>A fractional knapsack: outcomes are filled to their caps in order of falling cost.</summary>
    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs)
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(order, (a, b) => costs[a] == costs[b] ? a - b : costs[b].CompareTo(costs[a]));
        return FillInOrder(order);
    }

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
        double share = random.NextDouble();
        return [.. Vectors.Of(Count, i => share * first[i] + (1 - share) * second[i])];
    }

    public IAmbiguitySet WithRadius(double radius) => new DensityRatioSet(nominal, radius);

    public IAmbiguitySet Select(IReadOnlyList<int> outcomes, ImmutableArray<double> nominal) =>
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
