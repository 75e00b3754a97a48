using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The ambiguity set: every distribution q with q[i] ≤ (1 + <see cref="Radius"/>) · <see cref="Nominal"/>[i].
/// </summary>
public sealed class Ball
{
    private Ball(IAmbiguitySet set)
    {
        if (!(set.Radius >= 0 && double.IsFinite(set.Radius)))
        {
            throw new InputException(
                Text.Of($"The radius is {set.Radius}."),
                "Use a finite radius of 0 or more; 0 trusts the nominal distribution fully.");
        }
        Set = set;
        Nominal = set.Nominal;
    }

    /// <summary>The distribution at the centre, p0. It sums to 1.</summary>
    public ImmutableArray<double> Nominal { get; }

    /// <summary>The size d: an outcome may be 1 + d times as likely as it is nominally.</summary>
    public double Radius => Set.Radius;

    internal IAmbiguitySet Set { get; }

    internal int Count => Nominal.Length;

    /// <inheritdoc cref="IAmbiguitySet.IsPoint"/>
    internal bool IsPoint => Set.IsPoint;

    /// <summary>A ball around weights in any scale. An outcome of weight 0 never happens.</summary>
    public static Ball FromWeights(IEnumerable<double> nominal, double radius) =>
        new(new DensityRatioSet(Normalised(nominal), radius));

    /// <summary>A ball around the uniform distribution on <paramref name="count"/> outcomes.</summary>
    public static Ball FromRadius(int count, double radius) => FromWeights(Weights.Uniform(count), radius);

    /// <summary>
    /// The ball whose worst case is the mean of the <paramref name="worst"/> highest of <paramref name="count"/> costs.
    /// </summary>
    public static Ball FromWorst(int count, double worst) => FromRadius(count, RadiusForWorst(count, worst));

    /// <summary>
    /// A ball that holds the true distribution with at least the given confidence, if the counted events were
    /// independent. Each cap is a one-sided Clopper-Pearson limit, so an outcome that was never seen keeps a positive
    /// weight.
    /// </summary>
    public static Ball FromCounts(IReadOnlyList<long> counts, double confidence)
    {
        if (!(confidence > 0 && confidence < 1))
        {
            throw new InputException(
                Text.Of($"The confidence is {confidence}."), "Use a probability between 0 and 1, such as 0.95.");
        }
        double total = counts.Sum(count => (double)count);
        if (total == 0 || counts.Any(count => count < 0))
        {
            throw new InputException(
                "The history has no incidents, or a negative count.",
                "Give counts of 0 or more with at least one incident.");
        }

        // Bonferroni's correction: the outcomes share the chance of a miss evenly.
        double alpha = (1 - confidence) / counts.Count;
        Dictionary<long, double> limits = counts
            .Distinct()
            .ToDictionary(count => count, count => ClopperPearson.UpperLimit(count, total, alpha));
        double[] caps = [.. counts.Select(count => limits[count])];
        return FromWeights(caps, Math.Max(caps.Sum() - 1, 0));
    }

    /// <summary>The member under which the mean cost is highest.</summary>
    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(costs.Count, Count);
        return Set.WorstDistribution(costs);
    }

    /// <summary>The highest mean cost under any member.</summary>
    public double WorstCase(IReadOnlyList<double> costs) => Weights.Mean(WorstDistribution(costs), costs);

    /// <summary>Whether the distribution is a member, to within rounding.</summary>
    public bool Contains(IReadOnlyList<double> distribution) => Set.Contains(distribution);

    internal static double RadiusForWorst(int count, double worst)
    {
        if (worst >= 1 && worst <= count)
            return count / worst - 1;
        throw new InputException(
            Text.Of($"The worst {worst} of {count} were asked for."), Text.Of($"Use a number from 1 to {count}."));
    }

    /// <summary>The most weight that any member gives an outcome. Only for a density-ratio ball.</summary>
    internal double Cap(int outcome) => ((DensityRatioSet)Set).Cap(outcome);

    /// <inheritdoc cref="IAmbiguitySet.CanOccur"/>
    internal bool CanOccur(int outcome) => Set.CanOccur(outcome);

    /// <inheritdoc cref="IAmbiguitySet.Smoothed"/>
    internal SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind = SmoothingKind.Softplus) =>
        Set.Smoothed(costs, width, kind);

    /// <inheritdoc cref="IAmbiguitySet.Project"/>
    internal double[] Project(double[] guess) => Set.Project(guess);

    internal ImmutableArray<double> RandomMember(ref RandomStream random) => Set.RandomMember(ref random);

    internal Ball WithRadius(double radius) => new(Set.WithRadius(radius));

    /// <summary>
    /// The same kind and radius over the listed outcomes, which may repeat. Those that are not weighted cannot
    /// occur, and the nominal weights of the rest are scaled to sum to 1.
    /// </summary>
    internal Ball Select(IReadOnlyList<int> outcomes, IReadOnlyList<bool> weighted)
    {
        IEnumerable<double> weights = outcomes.Select((outcome, k) => weighted[k] ? Nominal[outcome] : 0);
        return new Ball(Set.Select(outcomes, Normalised(weights)));
    }

    /// <inheritdoc cref="IAmbiguitySet.Uniform"/>
    internal Ball Uniform(int count) => new(Set.Uniform(count));

    private static ImmutableArray<double> Normalised(IEnumerable<double> weights) =>
        Weights.Normalise(weights, "nominal weights");
}
