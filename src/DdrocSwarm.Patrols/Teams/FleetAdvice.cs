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
        shortfall = shortfall with { Remedy = advice ?? shortfall.Remedy };
        return plan with { Catch = stated with { Shortfall = shortfall } };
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
