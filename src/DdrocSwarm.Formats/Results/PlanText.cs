using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Phrases about a plan that the console and the report share.</summary>
internal static class PlanText
{
    public static string SpacedWarning(Plan plan)
    {
        string fate = plan.Conditions.IsIdeal ? "is met for certain or never" : "knows when a visit is due";
        return $"The robots keep a timetable, so they are predictable: an intruder who watches {fate}. "
            + "The delays hold only while they keep time.";
    }

    /// <summary>What the figures allow for, such as "dwell 5 s, detection 80 to 90%"; null for ideal robots.</summary>
    public static string? Conditions(Plan plan)
    {
        RobotConditions conditions = plan.Conditions;
        List<string> parts = [];
        if (conditions.HasDwell)
            parts.Add($"dwell {Range(conditions.Dwell, scale: 1)} s");
        if (conditions.HasMisses)
            parts.Add($"detection {Range(conditions.Detection, scale: 100)}%");
        if (conditions.Jitter > 0)
            parts.Add($"jitter {Range([conditions.Jitter], scale: 100)}%");
        return parts is [] ? null : string.Join(", ", parts);

        static string Range(IReadOnlyList<double> values, double scale)
        {
            string least = Text.Of($"{scale * values.Min():G6}");
            string most = Text.Of($"{scale * values.Max():G6}");
            return least == most ? least : $"{least} to {most}";
        }
    }

    /// <summary>A proved chance as a percentage that is never above it.</summary>
    public static string ProvedChance(double chance) => Text.Of($"{100 * IntruderChance.RoundDown(chance):G3}%");

    /// <summary>What a proved chance says of the intruder, such as "is met at least 30% of the time".</summary>
    public static string HowOftenMet(double chance) => IntruderChance.RoundDown(chance) switch
    {
        0 => "may never be met",
        >= 1 => "is always met",
        _ => $"is met at least {ProvedChance(chance)} of the time",
    };

    /// <summary>The size of a plan's map, in which sites where no incident can fall count as waypoints.</summary>
    public static string Sites(Plan plan)
    {
        int guarded = Enumerable.Range(0, plan.Map.Count).Count(plan.Ball.CanOccur);
        int waypoints = plan.Map.Count - guarded;
        string sites = ReportFormat.Count(guarded, "site");
        return waypoints == 0 ? sites : $"{sites} and {ReportFormat.Count(waypoints, "waypoint")}";
    }

    /// <summary>The floor on randomness. A floor of 0 would wrongly make a design for a chance sound fixed.</summary>
    public static double? RandomnessToShow(Plan plan) =>
        plan is { Randomness: 0, Catch.Chance: > 0 and < 1 } ? null : plan.Randomness;

    /// <summary>Who he is, such as "needs 290 s and sees which link a robot takes".</summary>
    public static string Watcher(CatchGuarantee stated, Func<double, string> formatTime)
    {
        double shortest = stated.Attack.Min()!.Value;
        double longest = stated.Attack.Max()!.Value;
        string needs = shortest == longest
            ? formatTime(shortest)
            : $"from {formatTime(shortest)} to {formatTime(longest)}, by site,";
        string sees = stated.Watch == WatchKind.Departure
            ? "sees which link a robot takes"
            : "starts as a robot reaches a site";
        return $"needs {needs} and {sees}";
    }

    /// <summary>How much the patrols remember.</summary>
    public static string Memory(Plan plan)
    {
        if (plan.Memory == 1)
            return "one state a site";
        int states = plan.Patrols.Sum(patrol => patrol.States.Length);
        return Text.Of($"{states:N0} states, at most {plan.Memory:N0} at one site");
    }

    /// <summary>What a fleet has to meet, such as "120 s and a chance of 30%"; null if it has no target.</summary>
    public static string? FleetTargets(Sweep sweep, Func<double, string> formatDelay)
    {
        string? delay = sweep.TargetDelay is { } time ? formatDelay(time) : null;
        if (sweep.TargetChance is not { } chance)
            return delay;
        string percentage = Text.Of($"a chance of {100 * chance:G6}%");
        return delay is null ? percentage : $"{delay} and {percentage}";
    }

    /// <summary>The least chance in any phase after a breakdown; null if the plan states none or has none.</summary>
    public static double? LeastChanceInPhases(Plan plan)
    {
        if (plan.Catch is null || plan.Phases.IsEmpty)
            return null;
        return plan.Phases.Min(phase => phase.Plan?.Catch?.Chance ?? 0);
    }
}
