using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>What the bound on all patrols proves, in the words of both the console and the report.</summary>
internal static class BoundClaims
{
    // The same relative gap as a reversible patrol is certified to.
    private const double MeetingGap = 1e-6;

    /// <summary>Whether the bound proves that no patrol at all is better than the plan.</summary>
    public static bool MeetsAnyPatrolBound(this Plan plan) => plan.AnyPatrolBound >= plan.WorstCase * (1 - MeetingGap);

    public static bool RulesOutOneRobot(this Sweep sweep) => sweep.OneRobotBound > sweep.TargetDelay;

    /// <summary>A clause that compares the plan with its bound, or null if it has none.</summary>
    public static string? For(Plan plan, Func<double, string> formatTime)
    {
        if (plan.AnyPatrolBound is not { } bound)
            return null;
        if (plan.MeetsAnyPatrolBound())
            return "no patrol at all is better, whatever its memory or randomness, to within a millionth";
        string limit = Limit(bound, formatTime);
        double ratio = plan.WorstCase / bound;
        return ratio switch
        {
            < 1.01 => Text.Of($"{limit}; this plan is within {Math.Ceiling(10_000 * (ratio - 1)) / 100}% of that"),
            < 2 => Text.Of($"{limit}; this plan is within {Math.Ceiling(100 * (ratio - 1))}% of that"),
            < double.PositiveInfinity => Text.Of($"{limit}; this plan takes {ratio:0.#} times as long"),
            _ => limit,
        };
    }

    /// <summary>A sentence on what the bound says of a sweep's target, or null if it has no bound.</summary>
    public static string? For(Sweep sweep, Func<double, string> formatTime)
    {
        if (sweep.OneRobotBound is not { } bound)
            return null;
        string limit = Limit(bound, formatTime);
        if (sweep.RulesOutOneRobot())
            return $"One robot is proved not to be enough: {limit}.";
        bool isUndecided = sweep.TargetDelay is not null && sweep.SmallestFleet != 1;
        return isUndecided ? $"One robot is not ruled out, though {limit}." : $"It is proved that {limit}.";
    }

    private static string Limit(double bound, Func<double, string> formatTime) =>
        $"no single robot can do better than {formatTime(Rounding.Down(bound))} here";
}
