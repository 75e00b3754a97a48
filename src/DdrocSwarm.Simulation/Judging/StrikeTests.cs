using System.Collections.Immutable;
using DdrocSwarm.Patrols;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Tests that the intruder was met often enough at each of his points. Whatever came before it, each strike is met
/// with at least the promised chance if the plan is true, so the binomial distribution gives an exact one-sided test.
/// </summary>
internal sealed class StrikeTests
{
    /// <summary>The half-width of a 95% interval, in standard errors.</summary>
    private const double Z = 1.959963985;

    private readonly PhaseTheory?[] _theories;
    private readonly StrikePoint[] _points;
    private readonly StrikeTally[] _tallies;
    private readonly Comparison[] _comparisons;

    public StrikeTests(PhaseTheory?[] theories, StrikePoint[] points, StrikeTally[] tallies)
    {
        _theories = theories;
        _points = points;
        _tallies = tallies;
        _comparisons = [.. points.Zip(tallies, Compare)];
        Family = new TestFamily(CheckNames.Strikes, FalseAlarmBudget.Strikes, _comparisons);
    }

    public TestFamily Family { get; }

    /// <summary>The chance of so few successes or fewer in independent trials.</summary>
    public static double BinomialTail(long successes, long trials, double chance)
    {
        if (successes >= trials || chance <= 0)
            return 1;
        return chance >= 1 ? 0 : SpecialFunctions.BetaRegularized(trials - successes, successes + 1, 1 - chance);
    }

    /// <summary>A share with Wilson's 95% interval.</summary>
    public static Estimate Wilson(long successes, long trials)
    {
        double share = (double)successes / trials;
        double pull = Z * Z / trials;
        double centre = (share + pull / 2) / (1 + pull);
        double halfWidth = Z * Math.Sqrt((share * (1 - share) + pull / 4) / trials) / (1 + pull);
        double low = successes == 0 ? 0 : centre - halfWidth;
        double high = successes == trials ? 1 : centre + halfWidth;
        return new Estimate(share, low, high);
    }

    public ImmutableArray<StrikeResult> Results() => [.. Enumerable.Range(0, _points.Length).Select(ResultOf)];

    private Plan PlanOf(StrikePoint point) => _theories[point.Phase]!.Plan;

    // The plan's chance holds everywhere, and at most points the chains promise more.
    private double PromisedAt(StrikePoint point) => Math.Max(PlanOf(point).Catch!.Chance, point.LeastChance);

    private Comparison Compare(StrikePoint point, StrikeTally tally)
    {
        double promised = PromisedAt(point);
        return new Comparison(BinomialTail(tally.Met, tally.Strikes, promised), () =>
            Text.Of($"The intruder was met in {100.0 * tally.Met / tally.Strikes:G4}% of {tally.Strikes:N0} strikes ")
            + Text.Of($"at '{PlanOf(point).Map.Sites[point.Site]}', against at least {100 * promised:G4}% ")
            + $"by the {_theories[point.Phase]!.Name}.");
    }

    private StrikeResult ResultOf(int index)
    {
        StrikePoint point = _points[index];
        StrikeTally tally = _tallies[index];
        Patrol patrol = PlanOf(point).Patrols[point.Patrol];
        return new StrikeResult(
            point.Phase,
            point.Site,
            From: patrol.States[point.State],
            To: point.Move is { } move ? patrol.States[patrol.Moves[move].To] : null,
            point.IsWeakest,
            tally.Strikes,
            tally.Staged,
            Promised: PromisedAt(point),
            Met: Wilson(tally.Met, tally.Strikes),
            DetectableError(point.LeastChance, tally.Strikes),
            Agrees: Family.Passes(_comparisons[index]) == true);
    }

    /// <summary>How far above a true chance, relatively, a claim is caught nine times in ten; null if at 0.</summary>
    private double? DetectableError(double chance, long strikes)
    {
        if (chance == 0)
            return null;
        double toThreshold = -Normal.InvCDF(0, 1, Family.Threshold);
        double pastLuck = -Normal.InvCDF(0, 1, FalseAlarmBudget.MissRate);

        // The test measures by the spread under the claim, so the claim that is just caught solves a quadratic.
        double unluckyShare = Math.Min(1, chance + pastLuck * Math.Sqrt(chance * (1 - chance) / strikes));
        double pull = toThreshold * toThreshold / strikes;
        double root = toThreshold * Math.Sqrt((unluckyShare * (1 - unluckyShare) + pull / 4) / strikes);
        double claim = (unluckyShare + pull / 2 + root) / (1 + pull);
        return SignificantDigits.Two(Math.Max(0, Math.Round(claim / chance - 1, 9)));
    }
}
