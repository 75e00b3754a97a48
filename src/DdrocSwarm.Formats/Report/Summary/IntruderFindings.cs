using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>Says in plain words how a plan, or a sweep along the chance, fares against the watching intruder.</summary>
internal static class IntruderFindings
{
    /// <summary>The card of a plan that states a chance or keeps a timetable. Other plans have none.</summary>
    public static IEnumerable<Finding> Of(Plan plan)
    {
        if (plan.Catch is { } stated)
            yield return ProvedChance(plan, stated);
        else if (TeamModel.IsSpaced(plan.Patrols))
            yield return new Finding("The team", "Predictable", PlanText.SpacedWarning(plan), Tone.Caution);
    }

    public static IEnumerable<Finding> Of(Sweep sweep)
    {
        Plan[] plans = [.. sweep.Points.Select(point => point.Plan)];
        Plan quickest = plans.MinBy(plan => plan.WorstCase)!;
        Plan safest = plans.MaxBy(plan => plan.Catch!.Chance)!;
        string quickestDetail = $"With that design the intruder {PlanText.HowOftenMet(quickest.Catch!.Chance)}.";
        yield return new Finding("Shortest delay", WorstCase(quickest), quickestDetail);
        string safestDetail = $"He {Watcher(safest)}. That design has a worst-case delay of {WorstCase(safest)}.";
        yield return new Finding("Best chance against a watching intruder", ChanceOf(safest), safestDetail);

        if (sweep.Points.FirstOrDefault(point => sweep.ReachesChance(point) == false) is { } missed)
        {
            string detail = ShortfallOf(missed.Plan) ?? $"The best found is {ChanceOf(missed.Plan)}.";
            yield return new Finding("Not reached", PlanText.ProvedChance(missed.Value), detail, Tone.Caution);
        }
    }

    private static Finding ProvedChance(Plan plan, CatchGuarantee stated)
    {
        List<string> sentences = [$"He knows the plan, {Watcher(plan)}."];
        if (WeakestPoint.Of(plan) is { } weakest)
            sentences.Add($"He does best at {SiteName(weakest.Site)}, {weakest.DescribeMoment(SiteName)}.");
        if (PlanText.LeastChanceInPhases(plan) is { } least)
            sentences.Add($"With robots broken down, he {PlanText.HowOftenMet(least)}.");
        if (ShortfallOf(plan) is { } shortfall)
            sentences.Add(shortfall);
        string answer = stated.Chance is > 0 and < 1 ? $"At least {ChanceOf(plan)}" : ChanceOf(plan);
        Tone tone = stated is { Chance: > 0, Shortfall: null } ? Tone.Plain : Tone.Caution;
        return new Finding("Chance of meeting a watching intruder", answer, string.Join(' ', sentences), tone);

        string SiteName(int site) => Quote(plan.Map.Sites[site]);
    }

    private static string Watcher(Plan plan) => PlanText.Watcher(plan.Catch!, time => Time(time, plan.Map.Clock));

    private static string ChanceOf(Plan plan) => PlanText.ProvedChance(plan.Catch!.Chance);

    private static string? ShortfallOf(Plan plan) =>
        plan.Catch!.Shortfall is { } shortfall ? $"{shortfall.Cause} {shortfall.Remedy}" : null;
}
