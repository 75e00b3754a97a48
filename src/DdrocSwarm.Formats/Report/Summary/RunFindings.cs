using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>Says in plain words what a plan claims, what is proved of it, and what the simulation found.</summary>
internal static class RunFindings
{
    /// <summary>Worst cases closer than this, relatively, are called equal.</summary>
    private const double Tie = 1e-3;

    private static readonly Finding Doubt = new(
        "What is proved", "In doubt", "The simulation contradicts the plan, so do not rely on its delays or on any bound that it states.", Tone.Caution);

    public static Summary Of(Plan plan, SimulationResult result) => new(
        Setting(Count(plan.Map.Count, "site"), Team(plan), Patrol(plan),
            plan.Randomness is { } randomness ? $"randomness {Number(randomness)}" : null, $"radius {Number(plan.Ball.Radius)}"),
        [Delay(plan), result.Agrees ? Proof(plan).WithBound(plan) : Doubt, Verdict(result), .. plan.Baselines.IsEmpty ? [] : new[] { Gain(plan) }]);

    private static Finding Delay(Plan plan)
    {
        Clock clock = plan.Map.Clock;
        string opening = clock == Clock.Seconds && RoughDuration(plan.WorstCase) is { } roughly ? $"About {roughly}: the" : "The";
        string detail = plan.Ball.Radius == 0
            ? $"{opening} mean wait until a robot finds an incident, if incidents fall on the sites as expected."
            : $"{opening} mean wait until a robot finds an incident, even if sites get up to {Number(1 + plan.Ball.Radius)} times their expected share. "
                + $"With the expected shares it is {Time(plan.NominalDelay, clock)}.";
        if (plan.DelayError > 0)
            detail += $" These delays are approximate, to within {Percent(plan.DelayError)}.";
        if (!plan.Phases.IsEmpty)
            detail += " It holds while the whole team is at work.";
        return new Finding("Worst-case delay", WorstCase(plan), detail);
    }

    private static Finding Proof(Plan plan)
    {
        const string Topic = "What is proved";
        string holds = plan.DelayError > 0 ? "The delays hold to the stated error" : "The delays are exact";
        string bound = plan switch
        {
            { LowerBound: { } lower } => $" For reversible patrols with these visit shares, the lower bound is {Time(lower, plan.Map.Clock)}"
                + Text.Of($", a relative gap of {new Bounds(plan.WorstCase, lower).Gap:0.#e+0}."),
            { CutBound: { } cut } => $" For reversible patrols with these visit shares on this very cut, the lower bound is {Time(cut, plan.Map.Clock)}."
                + " Another cut may beat it.",
            _ => "",
        };
        return plan.Status switch
        {
            PlanStatus.Optimal => new Finding(Topic, "Optimal among reversible patrols", $"{holds}.{bound} Other patrols may beat it.", Tone.Good),
            PlanStatus.Stopped => new Finding(Topic, "Stopped early", $"The solver did not reach the gap asked for. {holds}.{bound}", Tone.Caution),
            PlanStatus.Evaluated => new Finding(Topic, "The delays only", $"The chain was given, not designed. {holds}, and a better patrol may exist."),
            _ => new Finding(Topic, "The delays only", $"{holds}. The plan has no certificate, so a better one may exist.{bound}"),
        };
    }

    private static Finding Verdict(SimulationResult result)
    {
        const string Topic = "Simulation";
        long tested = result.Checks.Sum(check => (long)check.Tested), failed = result.Checks.Sum(check => (long)check.Failed);
        string work = $"{Count(result.Adversaries.Sum(adversary => adversary.Incidents), "incident")} in {Count(result.Replications, "replication")}";
        if (!result.Agrees)
        {
            string? worst = result.Checks.First(check => check.Failed > 0).Worst;
            string detail = Text.Of($"{failed:N0} of {Count(tested, "comparison")} with the theory failed, over {work}. {worst}");
            return new Finding(Topic, "Disagrees", detail.TrimEnd(), Tone.Bad);
        }
        // The plan's claims are checked against each other without any measurement, so they alone confirm nothing.
        if (result.Checks.All(check => check.Name == "claims" || check.Tested == 0))
            return new Finding(Topic, "Too little data", $"No measurement could be tested against the theory from {work}.", Tone.Caution);
        return new Finding(Topic, "Agrees", $"Over {work}, none of {Count(tested, "comparison")} with the theory failed.", Tone.Good);
    }

    private static Finding Gain(Plan plan)
    {
        const string Topic = "Against the baselines";
        Baseline[] ranked = [.. plan.Baselines.OrderBy(baseline => baseline.WorstCase)];
        Baseline best = ranked[0];
        Baseline? beaten = ranked.FirstOrDefault(baseline => baseline.Name == "random walk" && Beats(baseline)) ?? ranked.LastOrDefault(Beats);
        string gain = beaten is null || beaten == best ? "" : $" The plan's delay is {Saving(beaten)} shorter than with {Named(beaten)}.";
        if (Beats(best))
            return new Finding(Topic, $"{Saving(best)} shorter", $"The next best is {Named(best)}.{gain}", Tone.Good);
        if (best.WorstCase >= plan.WorstCase * (1 - Tie))
            return new Finding(Topic, "Level with the best", $"The worst case is the same with {Named(best)}.{gain}");
        string watched = plan.Intruder is { } own && best.Intruder is { } other && own.Chance > other.Chance + 1e-9
            ? $", but the chance of catching a watching intruder falls from {Percent(own.Chance)} to {Percent(other.Chance)}" : "";
        return new Finding(Topic, "A baseline is quicker", $"With {Named(best)}, the worst case is {Percent(1 - best.WorstCase / plan.WorstCase)} shorter"
            + $"{watched}.{gain}", Tone.Caution);

        bool Beats(Baseline baseline) => plan.WorstCase < baseline.WorstCase * (1 - Tie);

        string Saving(Baseline baseline) => Percent(1 - plan.WorstCase / baseline.WorstCase);

        string Named(Baseline baseline) => $"“{baseline.Name}” ({Time(baseline.WorstCase, plan.Map.Clock)})";
    }
}
