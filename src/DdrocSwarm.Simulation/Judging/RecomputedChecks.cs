using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Works a plan's figures out again from its chains. That catches an edited or damaged plan however short the run,
/// but it uses the planner's own theory, which only the measurements can test.
/// </summary>
internal sealed class RecomputedChecks
{
    private const double Rounding = PhaseTheory.Rounding;

    /// <summary>The difference between figures near 0 that is put down to rounding.</summary>
    private const double AbsoluteRounding = 1e-12;

    /// <summary>The watching intruder's chance may come from a time grid, which is good to this much.</summary>
    private const double IntruderError = 0.01;

    private readonly ComputeThreadPool _pool;
    private readonly List<Comparison> _comparisons = [];

    public RecomputedChecks(PhaseTheory?[] theories, ComputeThreadPool pool)
    {
        _pool = pool;
        foreach (PhaseTheory theory in theories.OfType<PhaseTheory>())
        {
            CompareDelays(theory);
            CompareFigures(theory);
            CompareIntruder(theory);
            CompareCatch(theory);
        }
        Family = new TestFamily(CheckNames.Recomputed, budget: 0, _comparisons);
    }

    public TestFamily Family { get; }

    /// <summary>The largest relative error in a delay that could pass; null if some could only be bounded.</summary>
    public double? Tolerance { get; private set; } = Rounding;

    private static bool IsNear(double stated, double found, double tolerance) =>
        double.IsFinite(found)
            ? Math.Abs(stated - found) <= tolerance * Math.Abs(found) + AbsoluteRounding
            : stated == found;

    private void CompareDelays(PhaseTheory theory)
    {
        Plan plan = theory.Plan;
        (double[] Delays, double Tolerance)? shared = SharedDelays(theory);
        if (theory.HasSharedSites)
            Tolerance = Tolerance is { } soFar && shared is { } found ? Math.Max(soFar, found.Tolerance) : null;
        for (int site = 0; site < plan.Map.Count; site++)
        {
            string figure = $"the delay at '{plan.Map.Sites[site]}'";
            if (!theory.IsShared(site))
                Compare(theory, figure, plan.Delays[site], theory.Team.Quickest[site], Rounding);
            else if (shared is var (delays, tolerance))
                Compare(theory, figure, plan.Delays[site], delays[site], tolerance);
            else
                CompareWithBounds(theory, figure, site);
        }
    }

    /// <summary>Delays that are right at shared sites; null if there are none or they would cost too much.</summary>
    private (double[] Delays, double Tolerance)? SharedDelays(PhaseTheory theory)
    {
        if (!theory.HasSharedSites || theory.Distribution is not { } distribution)
            return null;
        if (distribution.Error is null)
            return (distribution.Means, Rounding);

        double tolerance = theory.Allowance + DelayDistribution.MeanError;
        IEnumerable<int> shared = Enumerable.Range(0, theory.Plan.Map.Count).Where(theory.IsShared);
        if (shared.All(site => IsNear(theory.Plan.Delays[site], distribution.Means[site], tolerance)))
            return (distribution.Means, tolerance);

        // The planner spends more on exact values than a run does, so a plan fails only on the planner's own method.
        (double[] delays, double error) = theory.Team.Delays(PlanAssembler.ExactWork, _pool);
        return (delays, error > 0 ? tolerance : Rounding);
    }

    private void CompareFigures(PhaseTheory theory)
    {
        Plan plan = theory.Plan;
        if (plan.Figures is not { } stated || plan.Patrols is not [Patrol chain])
            return;
        ChainFigures found = SoloDelays.Figures(chain, plan.Map.Count, _pool.Cancellation);
        Compare(theory, "the Kemeny constant", stated.Kemeny, found.Kemeny, Rounding);
        Compare(theory, "the entropy rate", stated.EntropyRate, found.EntropyRate, Rounding);
        int worst = Enumerable.Range(0, plan.Map.Count).MaxBy(Distance);
        string share = $"the stationary share of '{plan.Map.Sites[worst]}'";
        Compare(theory, share, stated.Stationary[worst], found.Stationary[worst], Rounding);

        double Distance(int site) =>
            Math.Abs(stated.Stationary[site] - found.Stationary[site]) - Rounding * found.Stationary[site];
    }

    // One-sided, because a lower chance is still a true promise.
    private void CompareIntruder(PhaseTheory theory)
    {
        Plan plan = theory.Plan;
        if (plan.Intruder is not { Chance: > 0 } stated)
            return;
        IEnumerable<int> sites = Enumerable.Range(0, plan.Map.Count);
        IReadOnlyList<double?> attack = plan.Catch?.Attack
            ?? [.. sites.Select(site => plan.Ball.CanOccur(site) ? stated.Attack : (double?)null)];
        Intruder? found = WatchingIntruder.Against(plan.Patrols, attack, plan.Map.Clock, plan.Conditions, _pool);
        if (found is null)
            return;
        bool holds = stated.Chance <= found.Chance * (1 + IntruderError) + Rounding;
        Add(holds, theory, "the chance of meeting the watching intruder", stated.Chance, $"{found.Chance:G7}");
    }

    private void CompareCatch(PhaseTheory theory)
    {
        if (theory.Plan.Catch is not { } stated)
            return;
        double most = theory.CatchProof!.Upper;
        bool holds = stated.Chance <= most * (1 + Rounding) + AbsoluteRounding;
        Add(holds, theory, "the proved chance of meeting the intruder", stated.Chance, $"at most {most:G7}");
    }

    private void Compare(PhaseTheory theory, string figure, double stated, double found, double tolerance) =>
        Add(IsNear(stated, found, tolerance), theory, figure, stated, $"{found:G7}");

    private void CompareWithBounds(PhaseTheory theory, string figure, int site)
    {
        double stated = theory.Plan.Delays[site];
        (double least, double most) = theory.DelayBounds(site);
        bool holds = stated >= least - AbsoluteRounding && stated <= most + AbsoluteRounding;
        Add(holds, theory, figure, stated, $"between {least:G4} and {most:G4}");
    }

    private void Add(bool holds, PhaseTheory theory, string figure, double stated, FormattableString found) =>
        _comparisons.Add(Comparison.Certain(holds, () =>
            Text.Of($"The {theory.Name} gives {figure} as {stated:G7}, but its own chains give {Text.Of(found)}.")));
}
