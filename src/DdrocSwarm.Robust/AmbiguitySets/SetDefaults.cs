using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The tolerances and steps that several ambiguity sets have in common.</summary>
internal static class SetDefaults
{
    /// <summary>Below this relative radius a set is too near rounding for an interior point method.</summary>
    public const double PointRadius = 1e-10;

    // What a distribution may miss by after a solve, or after being written to a file and read back.
    private const double SumTolerance = 1e-8;
    private const double RelativeTolerance = 1e-9;
    private const double AbsoluteTolerance = 1e-12;

    /// <summary>Whether the weights are a distribution over the outcomes that can occur, to within rounding.</summary>
    public static bool IsDistributionOn(IAmbiguitySet set, IReadOnlyList<double> weights)
    {
        return weights.Count == set.Nominal.Length
            && Math.Abs(weights.Sum() - 1) < SumTolerance
            && Enumerable.Range(0, weights.Count).All(IsAllowed);

        bool IsAllowed(int i) => weights[i] >= 0 && (set.CanOccur(i) || weights[i] <= AbsoluteTolerance);
    }

    /// <summary>Whether a value is at most a limit, to within the rounding of numbers of the given size.</summary>
    public static bool IsWithin(double value, double limit, double size = 1) =>
        value <= limit * (1 + RelativeTolerance) + AbsoluteTolerance * size;

    /// <summary>
    /// Makes a distribution of a guess, and draws it toward the nominal one until it is a member. The distance from the
    /// nominal distribution must be convex.
    /// </summary>
    public static double[] Shrink(IAmbiguitySet set, double[] guess, Func<double[], double> distance)
    {
        double[] clipped = Vectors.Of(guess.Length, i => set.CanOccur(i) && guess[i] > 0 ? guess[i] : 0);
        double sum = Vectors.Sum(clipped);
        if (!(sum > 0 && double.IsFinite(sum)))
            return [.. set.Nominal];
        double[] q = Vectors.Of(clipped.Length, i => clipped[i] / sum);
        double reached = distance(q);
        return reached <= set.Radius ? q : Weights.Mix(set.Radius / reached, q, set.Nominal);
    }

    /// <summary>A random mixture of the worst distributions for two draws of random costs.</summary>
    public static ImmutableArray<double> RandomMember(IAmbiguitySet set, ref RandomStream random)
    {
        ImmutableArray<double> first = set.WorstDistribution(RandomCosts(set, ref random));
        ImmutableArray<double> second = set.WorstDistribution(RandomCosts(set, ref random));
        return [.. Weights.Mix(random.NextDouble(), first, second)];
    }

    /// <summary>The outcomes that can occur, in order of falling cost and then of rising index.</summary>
    public static int[] ByFallingCost(IAmbiguitySet set, IReadOnlyList<double> costs)
    {
        int[] order = [.. Enumerable.Range(0, costs.Count).Where(set.CanOccur)];
        double[] keys = Array.ConvertAll(order, outcome => costs[outcome]);
        Array.Sort(keys, order);
        Array.Reverse(keys);
        Array.Reverse(order);
        for (int first = 0, end = 1; first < order.Length; first = end++)
        {
            while (end < order.Length && keys[end] == keys[first])
                end++;
            order.AsSpan(first..end).Sort();
        }
        return order;
    }

    /// <summary>
    /// The costs shifted and scaled to lie from −1 to 0, which changes no worst distribution and keeps sums of them in
    /// range. Beside an infinite cost all finite ones are alike.
    /// </summary>
    public static double[] Standardised(IReadOnlyList<double> costs, int[] byFallingCost)
    {
        double highest = costs[byFallingCost[0]];
        double range = highest - costs[byFallingCost[^1]];
        double[] standard = new double[costs.Count];
        foreach (int i in byFallingCost)
        {
            if (costs[i] != highest)
                standard[i] = double.IsFinite(range) ? (costs[i] - highest) / range : -1;
        }
        return standard;
    }

    /// <summary>The smoothed worst case of an adversary who has no choice.</summary>
    public static SmoothCase Fixed(ImmutableArray<double> nominal, double[] costs) =>
        new(Weights.Mean(nominal, costs), [.. nominal], new DiagonalHessian(new double[costs.Length]));

    /// <summary>The barrier parameter that a width stands for, given a barrier term for each outcome.</summary>
    public static double BarrierParameter(double width, SmoothingKind kind, int outcomes) =>
        kind == SmoothingKind.Softplus ? width / outcomes : width;

    private static double[] RandomCosts(IAmbiguitySet set, ref RandomStream random)
    {
        double[] costs = new double[set.Nominal.Length];
        for (int i = 0; i < costs.Length; i++)
            costs[i] = random.NextDouble();
        return costs;
    }
}
