using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The ambiguity set: every distribution within a <see cref="Radius"/> of the <see cref="Nominal"/> one. Unless it is
/// made as another <see cref="Kind"/>, that is every q with q[i] ≤ (1 + radius) · nominal[i].
/// </summary>
public sealed class Ball : IWorstCaseFunction
{
    private Ball(IAmbiguitySet set, SoftLimits? limits = null)
    {
        if (!(set.Radius >= 0 && double.IsFinite(set.Radius)))
        {
            throw new InputException(
                Text.Of($"The radius is {set.Radius}."),
                "Use a finite radius of 0 or more; 0 trusts the nominal distribution fully.");
        }
        Set = set;
        Limits = limits;
        Nominal = set.Nominal;
    }

    /// <summary>The distribution at the centre, p0. It sums to 1.</summary>
    public ImmutableArray<double> Nominal { get; }

    /// <summary>The size. In a ratio ball an outcome may be 1 + radius times as likely as it is nominally.</summary>
    public double Radius => Set.Radius;

    /// <summary>How the distance from the nominal distribution is measured.</summary>
    public BallKind Kind => Set.Kind;

    int IWorstCaseFunction.BarrierTerms => IsPoint ? 0 : Count;

    internal IAmbiguitySet Set { get; }

    /// <summary>
    /// Limits on single costs that a search is to keep. Their penalty is part of <see cref="WorstCase"/> and of
    /// <see cref="Smoothed"/>, so every search keeps them without knowing of them. No caller's ball has any.
    /// </summary>
    internal SoftLimits? Limits { get; }

    internal int Count => Nominal.Length;

    /// <inheritdoc cref="IAmbiguitySet.IsPoint"/>
    internal bool IsPoint => Set.IsPoint && Limits is null;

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
        double total = CheckedTotal(counts, confidence);

        // Bonferroni's correction: the outcomes share the chance of a miss evenly.
        double alpha = (1 - confidence) / counts.Count;
        Dictionary<long, double> limits = counts
            .Distinct()
            .ToDictionary(count => count, count => ClopperPearson.UpperLimit(count, total, alpha));
        double[] caps = [.. counts.Select(count => limits[count])];
        return FromWeights(caps, Math.Max(caps.Sum() - 1, 0));
    }

    /// <summary>
    /// A total variation ball around weights in any scale: a share <paramref name="radius"/> of the weight may move
    /// anywhere, even to an outcome of weight 0.
    /// </summary>
    public static Ball Variation(IEnumerable<double> nominal, double radius)
    {
        ImmutableArray<double> centre = Normalised(nominal);
        return new Ball(new VariationSet(centre, radius, AllOf(centre)));
    }

    /// <summary>
    /// A total variation ball around the frequencies of counted events. It holds their true distribution with at least
    /// the given confidence, however few they are, if they were independent.
    /// </summary>
    public static Ball VariationFromCounts(IReadOnlyList<long> counts, double confidence)
    {
        double radius = VariationSet.ConfidenceRadius(counts.Count, CheckedTotal(counts, confidence), 1 - confidence);
        return Variation(counts.Select(count => (double)count), radius);
    }

    /// <summary>
    /// A chi-square ball around weights in any scale. Its worst case is the mean plus <paramref name="radius"/>
    /// standard deviations, as long as that empties no outcome. An outcome of weight 0 never happens.
    /// </summary>
    public static Ball ChiSquare(IEnumerable<double> nominal, double radius) =>
        new(new ChiSquareSet(Normalised(nominal), radius));

    /// <summary>
    /// A Wasserstein ball around weights in any scale: they may be moved by <paramref name="radius"/> on average, even
    /// to an outcome of weight 0.
    /// </summary>
    /// <param name="nominal">The weight of each outcome.</param>
    /// <param name="radius">The mean distance, in the units of <paramref name="distance"/>.</param>
    /// <param name="distance">
    /// How far it is from one outcome to another: positive and finite, but not necessarily the same both ways. It is
    /// asked once for each pair of different outcomes.
    /// </param>
    public static Ball Transport(IEnumerable<double> nominal, double radius, Func<int, int, double> distance)
    {
        ImmutableArray<double> centre = Normalised(nominal);
        double[][] distances = new double[centre.Length][];
        for (int from = 0; from < centre.Length; from++)
            distances[from] = Vectors.Of(centre.Length, to => to == from ? 0 : Checked(from, to));
        return Transport(centre, radius, distances);

        double Checked(int from, int to)
        {
            double value = distance(from, to);
            if (value > 0 && double.IsFinite(value))
                return value;
            throw new InputException(
                Text.Of($"The distance from outcome {from} to outcome {to} is {value}."),
                "Give a finite distance above 0, and merge outcomes that are in the same place.");
        }
    }

    /// <summary>The member under which the mean cost is highest.</summary>
    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(costs.Count, Count);
        return Set.WorstDistribution(costs);
    }

    /// <summary>The highest mean cost under any member.</summary>
    public double WorstCase(IReadOnlyList<double> costs)
    {
        double worstCase = Weights.Mean(WorstDistribution(costs), costs);
        return worstCase + Penalty(worstCase, costs);
    }

    /// <summary>Whether the distribution is a member, to within rounding.</summary>
    public bool Contains(IReadOnlyList<double> distribution) => Set.Contains(distribution);

    SmoothCase IWorstCaseFunction.Smoothed(double[] costs, double width, SmoothingKind kind) =>
        Set.Smoothed(costs, width, kind);

    double[] IWorstCaseFunction.Project(double[] guess) => Set.Project(guess);

    /// <summary>A ball of any kind that needs no distances.</summary>
    internal static Ball Of(BallKind kind, IEnumerable<double> nominal, double radius) => kind switch
    {
        BallKind.Ratio => FromWeights(nominal, radius),
        BallKind.Variation => Variation(nominal, radius),
        BallKind.ChiSquare => ChiSquare(nominal, radius),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>A transport ball that keeps a table of distances, which must be sound.</summary>
    internal static Ball Transport(IEnumerable<double> nominal, double radius, double[][] distances)
    {
        ImmutableArray<double> centre = Normalised(nominal);
        return new Ball(new TransportSet(centre, radius, distances, AllOf(centre)));
    }

    internal static double RadiusForWorst(int count, double worst)
    {
        if (worst >= 1 && worst <= count)
            return count / worst - 1;
        throw new InputException(
            Text.Of($"The worst {worst} of {count} were asked for."), Text.Of($"Use a number from 1 to {count}."));
    }

    /// <summary>The most weight that any member gives an outcome. Only for a density-ratio ball.</summary>
    internal double Cap(int outcome) => ((DensityRatioSet)Set).Cap(outcome);

    /// <summary>The set as the solver's fast path takes it, or null if it is of another shape.</summary>
    internal DensityRatioSet? AsDensityRatio() =>
        Set as DensityRatioSet ?? (Set.IsPoint ? new DensityRatioSet(Nominal, 0) : null);

    /// <summary>Whether an outcome's cost matters: some member gives it weight, or it has a limit.</summary>
    internal bool CanOccur(int outcome) => Set.CanOccur(outcome) || Limits?.Has(outcome) == true;

    /// <inheritdoc cref="IAmbiguitySet.Smoothed"/>
    internal SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind = SmoothingKind.Softplus)
    {
        SmoothCase smooth = Set.Smoothed(costs, width, kind);
        return Limits?.Penalise(smooth, costs, width) ?? smooth;
    }

    /// <summary>What any <see cref="Limits"/> add to the mean under the worst distribution.</summary>
    internal double Penalty(double worstCase, IReadOnlyList<double> costs) => Limits?.Penalty(worstCase, costs) ?? 0;

    /// <summary>The same set with these limits, or with none.</summary>
    internal Ball WithLimits(SoftLimits? limits) => limits == Limits ? this : new Ball(Set, limits);

    /// <inheritdoc cref="IAmbiguitySet.Project"/>
    internal double[] Project(double[] guess) => Set.Project(guess);

    internal ImmutableArray<double> RandomMember(ref RandomStream random) => Set.RandomMember(ref random);

    internal Ball WithRadius(double radius) => new(Set.WithRadius(radius), Limits);

    /// <summary>
    /// The same kind and radius over the listed outcomes, which may repeat. Those that are not weighted cannot
    /// occur, and the nominal weights of the rest are scaled to sum to 1.
    /// </summary>
    internal Ball Select(IReadOnlyList<int> outcomes, IReadOnlyList<bool> weighted)
    {
        IEnumerable<double> weights = outcomes.Select((outcome, k) => weighted[k] ? Nominal[outcome] : 0);
        return new Ball(Set.Select(outcomes, weighted, Normalised(weights)), Limits?.Select(outcomes, weighted));
    }

    /// <inheritdoc cref="IAmbiguitySet.Uniform"/>
    internal Ball Uniform(int count) => new(Set.Uniform(count));

    private static double CheckedTotal(IReadOnlyList<long> counts, double confidence)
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
        return total;
    }

    private static bool[] AllOf(ImmutableArray<double> outcomes) => [.. outcomes.Select(_ => true)];

    private static ImmutableArray<double> Normalised(IEnumerable<double> weights) =>
        Weights.Normalise(weights, "nominal weights");
}
