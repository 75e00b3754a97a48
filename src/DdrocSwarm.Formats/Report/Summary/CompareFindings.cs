using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>A comparison in words. A patrol is said to win only where the intervals do not overlap.</summary>
internal static class CompareFindings
{
    /// <summary>Intervals nearer than this share differ only by rounding.</summary>
    private const double Tie = 1e-6;

    public static Summary Of(Plan plan, CompareResult result)
    {
        string setting = Setting(Count(plan.Map.Count, "site"), Team(plan), Conditions(plan, result));
        Finding?[] findings =
        [
            result.Patrols.Length > 1 ? Quickest(plan, result) : null,
            result.Patrols.Length > 1 ? Safest(result) : null,
            Change(plan, result.Patrols[0]),
            Batteries(result.Patrols[0]),
            KeepingStep(result.Patrols[0]),
        ];
        return new Summary(setting, [.. findings.OfType<Finding>()]);
    }

    public static string Conditions(Plan plan, CompareResult result)
    {
        Clock clock = plan.Map.Clock;
        RobotConditions robots = result.Conditions;
        string docks = Text.Some(result.Docks.Select(site => plan.Map.Sites[site]));
        string?[] parts =
        [
            robots.HasDwell ? $"dwell {Range(robots.Dwell, time => Time(time, clock))}" : null,
            robots.HasMisses ? $"detection {Range(robots.Detection, Percent)}" : null,
            robots.Jitter > 0 ? $"jitter {Number(robots.Jitter)}" : null,
            result.Battery is (double run, double charge)
                ? $"a charge lasts {Time(run, clock)} and takes {Time(charge, clock)} at {docks}"
                : null,
            result.MessageDelay > 0 ? $"messages take {Time(result.MessageDelay, clock)}" : null,
            result.MessageLoss > 0 ? $"{Percent(result.MessageLoss)} of messages lost" : null,
            result.Silence is { } silence ? $"breakdowns found after {Time(silence, clock)} of silence" : null,
        ];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("ideal robots and radio"));
    }

    private static string Range(IReadOnlyList<double> values, Func<double, string> format) =>
        values.Min() == values.Max() ? format(values[0]) : $"{format(values.Min())} to {format(values.Max())}";

    private static string NameOf(MeasuredPatrol patrol) =>
        patrol.Name == MeasuredPatrol.PlanName ? "the plan" : patrol.Name;

    private static bool IsBelow(Estimate first, Estimate second) => first.High < (1 - Tie) * second.Low;

    private static string Delay(Estimate delay, Clock clock) =>
        double.IsInfinity(delay.High) ? $"over {Time(delay.Low, clock)}" : Time(delay.Mean, clock);

    private static Finding Quickest(Plan plan, CompareResult result)
    {
        MeasuredPatrol[] ranked = [.. result.Patrols.OrderBy(patrol => patrol.WorstCase.Mean)];
        return Ranking(
            "Least worst-case delay",
            ranked,
            beats: (first, second) => IsBelow(first.WorstCase, second.WorstCase),
            figure: patrol => Delay(patrol.WorstCase, plan.Map.Clock));
    }

    private static Finding? Safest(CompareResult result)
    {
        if (result.Patrols.Any(patrol => patrol.IntruderMet is null))
            return null;
        return Ranking(
            "Meets the learning intruder most",
            [.. result.Patrols.OrderByDescending(patrol => Met(patrol).Mean)],
            beats: (first, second) => IsBelow(Met(second), Met(first)),
            figure: patrol => Percent(Met(patrol).Mean));

        static Estimate Met(MeasuredPatrol patrol) => patrol.IntruderMet!.Value;
    }

    private static Finding Ranking(
        string topic,
        MeasuredPatrol[] ranked,
        Func<MeasuredPatrol, MeasuredPatrol, bool> beats,
        Func<MeasuredPatrol, string> figure)
    {
        MeasuredPatrol[] leaders = [.. ranked.Where(patrol => !beats(ranked[0], patrol))];
        string names = string.Join(" and ", leaders.Select(NameOf));
        string figures = string.Join(", ", ranked.Select(patrol => $"{figure(patrol)} for {NameOf(patrol)}"));
        bool planLeads = leaders.Any(patrol => patrol.Name == MeasuredPatrol.PlanName);
        Tone tone = !planLeads ? Tone.Caution : leaders.Length == 1 ? Tone.Good : Tone.Plain;
        string answer = leaders.Length == 1 ? names : $"{names}, too close to tell";
        return new Finding(topic, answer, $"It is {figures}.", tone);
    }

    private static Finding Change(Plan plan, MeasuredPatrol measured)
    {
        Clock clock = plan.Map.Clock;
        string worst = Change(measured.WorstCase, plan.WorstCase);
        string nominal = Change(measured.NominalDelay, plan.NominalDelay);
        return new Finding(
            "The plan's worst case, as measured",
            $"{Delay(measured.WorstCase, clock)}, {worst}",
            $"It was planned at {Time(plan.WorstCase, clock)}. The nominal delay is "
                + $"{Delay(measured.NominalDelay, clock)}, {nominal}. This is a measurement, with no verdict.");
    }

    private static string Change(Estimate measured, double planned)
    {
        Estimate exact = new(planned, planned, planned);
        if (IsBelow(measured, exact))
            return $"{Percent(1 - measured.Mean / planned)} shorter";
        if (!IsBelow(exact, measured))
            return "no clear change";
        bool hasRatio = planned > 0 && double.IsFinite(measured.High);
        return hasRatio ? $"{Percent(measured.Mean / planned - 1)} longer" : "longer";
    }

    private static Finding? Batteries(MeasuredPatrol plan)
    {
        if (plan.LowestCharge is not { } lowest)
            return null;
        string least = lowest < 0.01 ? "under 1%" : Percent(lowest);
        return new Finding(
            "Charging",
            $"{Percent(plan.Charging.Mean)} of the time",
            $"No robot ran flat. The least charge with which one reached a dock was {least}.");
    }

    private static Finding? KeepingStep(MeasuredPatrol plan) => plan.Waiting.Mean > 0
        ? new Finding("Waiting", $"{Percent(plan.Waiting.Mean)} of the time", "The plan's robots wait to keep step.")
        : null;
}
