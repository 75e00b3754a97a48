namespace DdrocSwarm.Patrols;

/// <summary>
/// How a <see cref="MultiStartSearch"/> spends its work. That depends on the family's size and on the effort alone.
/// </summary>
/// <param name="Starts">The starts that race over the first stage.</param>
/// <param name="Finalists">How many of them go on.</param>
/// <param name="Stages">The stages of one start.</param>
internal sealed record SearchSchedule(int Starts, int Finalists, DescentStage[] Stages)
{
    /// <summary>The work allowed at full effort, in about nanoseconds of one thread.</summary>
    private const double Budget = 1.5e11;

    /// <summary>A value and its gradient cost about this many factorisations.</summary>
    private const int FactorisationsPerEvaluation = 6;

    private const int MostStarts = 32;
    private const int LeastStarts = 2;
    private const int StartsPerFinalist = 8;
    private const int LeastEvaluations = 10;

    /// <summary>Given visit shares break the landscape into many more basins, which takes more starts.</summary>
    private const int MoreStartsForShares = 4;

    /// <summary>A further start is made only if this many evaluations can be afforded for it.</summary>
    private const int EvaluationsPerStart = 800;

    /// <summary>A large family's search is lengthened, up to so many times, within this share of the budget.</summary>
    private const double MostLengthening = 3;
    private const double ShareForLengthening = 0.15;

    private static readonly DescentStage[] FullStages =
        [new(0.03, 120), new(0.01, 400), new(0.003, 400), new(0.0005, 400)];

    /// <summary>
    /// On a large family the narrow stages gain under 1%, which does not repay their time. Most steps go to moves that
    /// must grow from nearly 0, and a wide opening saves those.
    /// </summary>
    private static readonly DescentStage[] ShortStages =
    [
        new(0.03, 45), new(0.02, 75) { Opening = 0.006 }, new(0.007, 80) { Opening = 0.002 }, new(0.002, 5),
    ];

    /// <summary>The smoothing of each stage of a full search, as a share of the worst case.</summary>
    public static IReadOnlyList<double> Widths { get; } = [.. FullStages.Select(stage => stage.Width)];

    private double Total => Before(Stages.Length);

    /// <summary>The evaluations that the budget allows, given what the ball adds to the cost of each.</summary>
    public static double Affordable(ChainShape shape, double effort, double ballCost) =>
        Budget * effort / (FactorisationsPerEvaluation * shape.Cost + ballCost);

    public static SearchSchedule Full(double affordable, double effort, bool hasShares)
    {
        double wantedStarts = MostStarts * effort * (hasShares ? MoreStartsForShares : 1);
        int starts = (int)Math.Max(Math.Min(wantedStarts, affordable / EvaluationsPerStart), LeastStarts);
        return new SearchSchedule(starts, FinalistsOf(starts), FullStages).Within(affordable);
    }

    public static SearchSchedule Short(double affordable)
    {
        SearchSchedule shortest = new(LeastStarts, FinalistsOf(LeastStarts), ShortStages);
        double lengthening = Math.Clamp(ShareForLengthening * affordable / shortest.Total, 1, MostLengthening);
        int starts = LeastStarts * (int)Math.Round(lengthening);
        IEnumerable<DescentStage> later = ShortStages.Skip(1).Select(stage => Scaled(stage, lengthening, 0));
        SearchSchedule lengthened = new(starts, FinalistsOf(starts), [ShortStages[0], .. later]);
        return lengthened.Within(affordable);
    }

    /// <summary>The share of all evaluations that are made, given the share of one stage's.</summary>
    public double Done(int stage, double share) => (Before(stage) + share * InStage(stage)) / Total;

    private static int FinalistsOf(int starts) =>
        Math.Max(starts / StartsPerFinalist, Math.Min(starts / 2, LeastStarts));

    private static DescentStage Scaled(DescentStage stage, double factor, int extra) =>
        stage with { Evaluations = (int)(factor * stage.Evaluations) + extra };

    private SearchSchedule Within(double affordable)
    {
        double share = Math.Min(1, affordable / Total);
        return this with { Stages = [.. Stages.Select(stage => Scaled(stage, share, LeastEvaluations))] };
    }

    private double InStage(int stage) => (stage == 0 ? Starts : Finalists) * Stages[stage].Evaluations;

    private double Before(int stage) => Enumerable.Range(0, stage).Sum(InStage);
}
