namespace DdrocSwarm.Patrols;

/// <summary>
/// How a <see cref="MultiStartSearch"/> spends its work. That depends on the family's size and on the effort alone.
/// </summary>
/// <param name="Starts">The starts that race over the first stage.</param>
/// <param name="Finalists">How many of them go on.</param>
/// <param name="Evaluations">The evaluations allowed to one start in each stage.</param>
/// <param name="IsShort">Whether the stages are too short to recover from a noisy start.</param>
internal sealed record SearchSchedule(int Starts, int Finalists, int[] Evaluations, bool IsShort)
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

    /// <summary>Large families differ by a few percent from tour to tour, and a short race finds the better.</summary>
    private const int LargeStarts = 4;

    /// <summary>A large family's search is lengthened, up to so many times, within this share of the budget.</summary>
    private const double MostLengthening = 3;
    private const double ShareForLengthening = 0.25;

    private static readonly int[] FullStages = [120, 400, 400, 400];

    /// <summary>The narrow stages gain under 1% together, which does not repay their time on a large family.</summary>
    private static readonly int[] ShortStages = [60, 220, 50, 20];

    /// <summary>Visit shares are met only in the narrow stages, so those are never cut short for them.</summary>
    public static SearchSchedule For(ChainShape shape, double effort, bool hasShares)
    {
        double affordable = Budget * effort / (FactorisationsPerEvaluation * shape.Cost);
        if (shape.Pattern.IsLarge && !hasShares)
            return Short(affordable);
        double wantedStarts = MostStarts * effort * (hasShares ? MoreStartsForShares : 1);
        int starts = (int)Math.Max(Math.Min(wantedStarts, affordable / EvaluationsPerStart), LeastStarts);
        return new SearchSchedule(starts, FinalistsOf(starts), FullStages, IsShort: false).Within(affordable);
    }

    /// <summary>The share of all evaluations that are made, given the share of one stage's.</summary>
    public double Done(int stage, double share) => (Before(stage) + share * InStage(stage)) / Total;

    private double Total => Before(Evaluations.Length);

    private static SearchSchedule Short(double affordable)
    {
        SearchSchedule usual = Of(LargeStarts, lengthening: 1);
        if (affordable < usual.Total)
            return Of(LeastStarts, lengthening: 1).Within(affordable);
        double lengthening = Math.Clamp(ShareForLengthening * affordable / usual.Total, 1, MostLengthening);
        return Of(LargeStarts * (int)lengthening, lengthening).Within(affordable);

        static SearchSchedule Of(int starts, double lengthening)
        {
            IEnumerable<int> later = ShortStages.Skip(1).Select(evaluations => (int)(lengthening * evaluations));
            return new SearchSchedule(starts, FinalistsOf(starts), [ShortStages[0], .. later], IsShort: true);
        }
    }

    private static int FinalistsOf(int starts) => Math.Max(starts / StartsPerFinalist, Math.Min(starts / 2, LeastStarts));

    private SearchSchedule Within(double affordable)
    {
        double share = Math.Min(1, affordable / Total);
        return this with { Evaluations = [.. Evaluations.Select(wanted => (int)(share * wanted) + LeastEvaluations)] };
    }

    private double InStage(int stage) => (stage == 0 ? Starts : Finalists) * Evaluations[stage];

    private double Before(int stage) => Enumerable.Range(0, stage).Sum(InStage);
}
