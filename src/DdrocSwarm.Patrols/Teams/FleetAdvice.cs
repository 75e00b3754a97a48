namespace DdrocSwarm.Patrols;

/// <summary>Tells a user whose plan falls short of the chance asked for how many robots would do.</summary>
internal static class FleetAdvice
{
    /// <summary>Several fleets are tried, and together they should take no longer than the plan did.</summary>
    private const double Effort = 0.1;

    /// <summary>On a larger map even cutting zones for several fleets takes longer than that.</summary>
    private const int MostSites = 500;

    public static Plan WithFleetAdvice(this Plan plan, PlanningProblem problem, IPatrolDesigner? designer)
    {
        if (plan.Catch is not { Shortfall: { } shortfall } stated || problem.Options.Catch?.Chance is not { } target)
            return plan;
        // The other fleets are designed without limits, so they would promise too much.
        if (problem.Options.DelayLimits is not null)
            return plan;
        int? sharing = EnoughSharing(plan, problem, target);
        int? zoned = designer is null || !problem.Options.Compare ? null : EnoughInZones(plan, problem, designer);
        string? advice = (zoned, sharing) switch
        {
            ({ } robots, _) when !(sharing < robots) =>
                Text.Of($"A quick design for {robots} robots in zones reaches it: use --robots {robots} --team zones."),
            (_, { } robots) =>
                Text.Of($"{robots} robots that share this patrol reach it: use --robots {robots} --team shared."),
            _ => null,
        };
        string remedy = advice ?? shortfall.Remedy;
        int? fewest = new[] { zoned, sharing }.Min();
        if (designer is not null && problem.Options.Compare && FewerInStep(problem, fewest) is { } inStep)
            remedy = $"{remedy} {inStep}";
        return plan with { Catch = stated with { Shortfall = shortfall with { Remedy = remedy } } };
    }

    /// <summary>
    /// A sentence on the evenly spaced team that always meets the intruder, which no design for a chance considers.
    /// Null unless it is smaller than the fleet that was found, and for robots that can miss him.
    /// </summary>
    public static string? FewerInStep(PlanningProblem problem, int? fleetFound)
    {
        SiteMap map = problem.Map;
        if (map.Count > MostSites || problem.Conditions.HasMisses || problem.Threat is not { } threat)
            return null;
        double shortestAttack = threat.Attack.Min()!.Value;
        double longestGap = map.Clock == Clock.Steps ? Math.Floor(shortestAttack) : shortestAttack;
        double lap = problem.ReferenceTour().Length;
        double robots = Math.Ceiling(lap / longestGap);
        if (robots < 2 || robots >= (fleetFound ?? map.Count))
            return null;
        return Text.Of($"If they can keep time, {robots} robots spaced evenly on one tour always meet him: ")
            + Text.Of($"see --robots {robots} --team spaced, without --catch.");
    }

    // Each further robot on the same chain multiplies the chance of a miss by the same factor.
    private static int? EnoughSharing(Plan plan, PlanningProblem problem, double target)
    {
        bool isPossible = plan.Patrols.Length == 1 && ThreatOptions.AllowsSharing(problem.Threat, plan.Map);
        double robots = Math.Ceiling(plan.Robots * Math.Log(1 - target) / Math.Log(1 - plan.Catch!.Chance));
        return isPossible && robots is > 1 and <= Limits.Robots ? (int)robots : null;
    }

    private static int? EnoughInZones(Plan plan, PlanningProblem problem, IPatrolDesigner designer)
    {
        if (plan.Map.Count > MostSites || plan.Robots >= plan.Map.Count)
            return null;
        problem.Report("counting the robots it would take", 0, null);
        PlanOptions zoned = problem.Options with { Team = TeamKind.Zones };
        FleetSizeSearch search = new(problem with { Options = zoned, Progress = null }, designer, Effort);
        search.Add(plan);
        try
        {
            return search.Smallest(other => other.Catch!.Shortfall is null);
        }
        catch (InputException)
        {
            // Visit shares cannot be kept in every cut.
            return null;
        }
    }
}
