using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using MathNet.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The ambiguity set: every distribution q with q[i] ≤ (1 + <see cref="Radius"/>) · <see cref="Nominal"/>[i].</summary>
public sealed class Ball
{
    private Ball(ImmutableArray<double> nominal, double radius)
    {
        if (!(radius >= 0 && double.IsFinite(radius)))
            throw new InputException(Text.Of($"The radius is {radius}."), "Use a finite radius of 0 or more; 0 trusts the nominal distribution fully.");
        Nominal = nominal;
        Radius = radius;
    }

    /// <summary>The distribution at the centre, p0. It sums to 1.</summary>
    public ImmutableArray<double> Nominal { get; }

    /// <summary>The size d: an outcome may be 1 + d times as likely as it is nominally.</summary>
    public double Radius { get; }

    internal int Count => Nominal.Length;

    /// <summary>A ball around weights in any scale. An outcome of weight 0 never happens.</summary>
    public static Ball FromWeights(IEnumerable<double> nominal, double radius) => new(Weights.Normalise(nominal, "nominal weights"), radius);

    /// <summary>A ball around the uniform distribution on <paramref name="count"/> outcomes.</summary>
    public static Ball FromRadius(int count, double radius) => FromWeights(Weights.Uniform(count), radius);

    /// <summary>The ball whose worst case is the mean of the <paramref name="worst"/> highest of <paramref name="count"/> costs.</summary>
    public static Ball FromWorst(int count, double worst) => FromRadius(count, RadiusForWorst(count, worst));

    /// <summary>
    /// A ball that holds the true distribution with at least the given confidence, if the counted events were independent.
    /// Each cap is a one-sided Clopper-Pearson limit, so an outcome that was never seen keeps a positive weight.
    /// </summary>
    public static Ball FromCounts(IReadOnlyList<long> counts, double confidence)
    {
        if (!(confidence > 0 && confidence < 1))
            throw new InputException(Text.Of($"The confidence is {confidence}."), "Use a probability between 0 and 1, such as 0.95.");
        double total = counts.Sum(count => (double)count), miss = (1 - confidence) / counts.Count;
        if (total == 0 || counts.Any(count => count < 0))
            throw new InputException("The history has no incidents, or a negative count.", "Give counts of 0 or more with at least one incident.");
        Dictionary<long, double> limits = counts.Distinct().ToDictionary(count => count, count => UpperLimit(count, total, miss));
        double[] caps = [.. counts.Select(count => limits[count])];
        return FromWeights(caps, Math.Max(caps.Sum() - 1, 0));
    }

    /// <summary>The member under which the mean cost is highest: outcomes are filled to their caps in order of falling cost.</summary>
    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(costs.Count, Count);
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(order, (a, b) => costs[a] == costs[b] ? a - b : costs[b].CompareTo(costs[a]));
        return Fill(order);
    }

    /// <summary>The highest mean cost under any member.</summary>
    public double WorstCase(IReadOnlyList<double> costs) => Weights.Mean(WorstDistribution(costs), costs);

    /// <summary>Whether the distribution is a member, to within rounding.</summary>
    public bool Contains(IReadOnlyList<double> distribution) =>
        distribution.Count == Count && Math.Abs(distribution.Sum() - 1) < 1e-8
        && Enumerable.Range(0, Count).All(i => distribution[i] >= 0 && distribution[i] <= Cap(i) * (1 + 1e-9) + 1e-12);

    internal static double RadiusForWorst(int count, double worst) => worst >= 1 && worst <= count
        ? count / worst - 1
        : throw new InputException(Text.Of($"The worst {worst} of {count} were asked for."), Text.Of($"Use a number from 1 to {count}."));

    internal double Cap(int outcome) => (1 + Radius) * Nominal[outcome];

    internal Ball WithRadius(double radius) => new(Nominal, radius);

    /// <summary>A random member: a random mixture of two random vertices.</summary>
    internal ImmutableArray<double> RandomMember(ref RandomStream random)
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        random.Shuffle<int>(order);
        ImmutableArray<double> first = Fill(order);
        random.Shuffle<int>(order);
        double share = random.NextDouble();
        return [.. Fill(order).Select((second, i) => share * first[i] + (1 - share) * second)];
    }

    private ImmutableArray<double> Fill(int[] order)
    {
        double[] member = new double[Count];
        double left = 1;
        foreach (int i in order)
        {
            if (left < 1e-14)
                break;
            left -= member[i] = Math.Min(left, Cap(i));
        }
        return [.. member];
    }

    // The rate at which seeing so few events has probability `miss`, by bisection on the binomial tail.
    private static double UpperLimit(double count, double total, double miss)
    {
        double low = count / total, high = 1;
        while (high - low > 1e-13 * high)
        {
            double rate = (low + high) / 2;
            if (SpecialFunctions.BetaRegularized(total - count, count + 1, 1 - rate) > miss)
                low = rate;
            else
                high = rate;
        }
        return high;
    }
}
