using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>Says in plain words what a plan claims, what is proved of it, and what the simulation found.</summary>
internal static class RunFindings
{
    /// <summary>Worst cases closer than this, relatively, are called equal.</summary>
    private const double Tie = 1e-3;

    private const string ProofTopic = "What is proved";

    private static readonly Finding Doubt = new(
        ProofTopic,
        "In doubt",
        "The simulation contradicts the plan, so do not rely on any delay, chance or bound that it states.",
        Tone.Caution);

    public static Summary Of(Plan plan, SimulationResult result)
    {
        string? randomness = PlanText.RandomnessToShow(plan) is { } floor ? $"randomness {Number(floor)}" : null;
        string radius = $"{plan.Ball.RadiusLabel()} {Number(plan.Ball.Radius)}";
        Finding proof = result.HasFailures ? Doubt : Proof(plan).WithBound(plan);
        List<Finding> findings = [Delay(plan), .. IntruderFindings.Of(plan), proof, Verdict(result)];
        if (!plan.Baselines.IsEmpty)
            findings.Add(AgainstBaselines(plan));
        string? conditions = PlanText.Conditions(plan);
        string setting = Setting(PlanText.Sites(plan), Team(plan), Patrol(plan), randomness, radius, conditions);
        return new Summary(setting, findings);
    }

    private static Finding Delay(Plan plan)
    {
        Clock clock = plan.Map.Clock;
        string? roughly = clock == Clock.Seconds ? RoughDuration(plan.WorstCase) : null;
        string opening = roughly is null ? "The" : $"About {roughly}: the";
        string condition = plan.Ball.Radius == 0
            ? "if incidents fall on the sites as expected."
            : $"even if {BallSummary.Allowance(plan)}. "
                + $"With the expected shares it is {Time(plan.NominalDelay, clock)}.";
        string detail = $"{opening} mean wait until a robot finds an incident, {condition}";
        if (plan.DelayError > 0)
            detail += $" These delays are approximate, to within {Percent(plan.DelayError)}.";
        if (plan.DriftsApart)
            detail += " That is for robots on time, which under jitter they are not.";
        else if (PlanText.Conditions(plan) is { } conditions)
            detail += $" It allows for {conditions}.";
        if (!plan.Phases.IsEmpty)
            detail += " It holds while the whole team is at work.";
        return new Finding("Worst-case delay", WorstCase(plan), detail);
    }

    private static Finding Proof(Plan plan)
    {
        string holds = plan.DelayError > 0 ? "The delays hold to the stated error" : "The delays are exact";
        if (plan.DriftsApart)
            holds += " only for robots on time";
        string bound = Bound(plan);
        string proved = plan.Catch is null ? "The delays only" : "The delays and the chance";
        return plan.Status switch
        {
            PlanStatus.Optimal => new Finding(
                ProofTopic,
                "Optimal among reversible patrols",
                $"{holds}.{bound} Other patrols may beat it.",
                Tone.Good),
            PlanStatus.Stopped => new Finding(
                ProofTopic,
                "Stopped early",
                $"The solver did not reach the gap asked for. {holds}.{bound}",
                Tone.Caution),
            PlanStatus.Evaluated => new Finding(
                ProofTopic,
                proved,
                $"The chain was given, not designed. {holds}, and a better patrol may exist."),
            _ => new Finding(
                ProofTopic,
                proved,
                $"{holds}. The plan has no certificate, so a better one may exist.{bound}"),
        };
    }

    private static string Bound(Plan plan)
    {
        string limits = plan.DelayLimits.IsEmpty ? "" : " and limits";
        string scope = $" For reversible patrols with these visit shares{limits}";
        Clock clock = plan.Map.Clock;
        if (plan.LowerBound is { } lower)
        {
            double gap = new Bounds(plan.WorstCase, lower).Gap;
            return Text.Of($"{scope}, the lower bound is {Time(lower, clock)}, a relative gap of {gap:0.#e+0}.");
        }
        return plan.CutBound is { } cut
            ? $"{scope} on this very cut, the lower bound is {Time(cut, clock)}. Another cut may beat it."
            : "";
    }

    private static Finding Verdict(SimulationResult result)
    {
        const string Topic = "Simulation";
        string comparisons = Count(result.Checks.Sum(check => (long)check.Tested), "comparison");
        long failed = result.Checks.Sum(check => (long)check.Failed);
        long incidents = result.Adversaries.Sum(adversary => adversary.Incidents);
        string work = $"{Count(incidents, "incident")} in {Count(result.Replications, "replication")}";
        string? worst = result.Checks.FirstOrDefault(check => check.Failed > 0)?.Worst;
        if (result.Inconclusive)
            return Card("Inconclusive", $"There were only {work}. {VerdictText.Remedy(result)}", Tone.Caution);
        if (result.Agrees)
            return Card("Agrees", $"Over {work}, none of {comparisons} with the theory failed.", Tone.Good);
        string failures = Text.Of($"{failed:N0} of {comparisons} with the theory failed, over {work}.");
        return Card("Disagrees", failures, Tone.Bad);

        Finding Card(string answer, string opening, Tone tone)
        {
            string?[] sentences = [opening, worst, VerdictText.Strikes(result), .. VerdictText.Strength(result)];
            return new Finding(Topic, answer, string.Join(' ', sentences.OfType<string>()), tone);
        }
    }

    private static Finding AgainstBaselines(Plan plan)
    {
        const string Topic = "Against the baselines";
        Baseline[] ranked = [.. plan.Baselines.OrderBy(baseline => baseline.WorstCase)];
        Baseline best = ranked[0];
        Baseline? beaten = ranked.FirstOrDefault(baseline => baseline.Name == "random walk" && Beats(baseline))
            ?? ranked.LastOrDefault(Beats);
        string gain = beaten is null || beaten == best
            ? ""
            : $" The plan's delay is {Saving(beaten)} shorter than with {Named(beaten)}.";
        if (Beats(best))
            return new Finding(Topic, $"{Saving(best)} shorter", $"The next best is {Named(best)}.{gain}", Tone.Good);
        if (best.WorstCase >= plan.WorstCase * (1 - Tie))
            return new Finding(Topic, "Level with the best", $"The worst case is the same with {Named(best)}.{gain}");
        string shorter = Percent(1 - best.WorstCase / plan.WorstCase);
        string detail = $"With {Named(best)}, the worst case is {shorter} shorter{LostChance(plan, best)}.{gain}";
        // A plan that states a chance pays for it in delay on purpose.
        if (plan.Catch is not null && ranked.Where(IsQuicker).All(baseline => LostChance(plan, baseline).Length > 0))
            return new Finding(Topic, "Slower, but safer", detail);
        return new Finding(Topic, "A baseline is quicker", detail, Tone.Caution);

        bool Beats(Baseline baseline) => plan.WorstCase < baseline.WorstCase * (1 - Tie);

        bool IsQuicker(Baseline baseline) => baseline.WorstCase < plan.WorstCase * (1 - Tie);

        string Saving(Baseline baseline) => Percent(1 - plan.WorstCase / baseline.WorstCase);

        string Named(Baseline baseline) => $"“{baseline.Name}” ({Time(baseline.WorstCase, plan.Map.Clock)})";
    }

    /// <summary>What a quicker baseline gives up against the watching intruder, if anything.</summary>
    private static string LostChance(Plan plan, Baseline baseline)
    {
        if (IntruderChance.Of(plan) is not { } own || IntruderChance.Of(plan, baseline) is not { } other)
            return "";
        if (own <= other + IntruderChance.Tie)
            return "";
        return ", but the chance of meeting a watching intruder falls "
            + $"from {Percent(own)} to {Percent(other)}";
    }
}
