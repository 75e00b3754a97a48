namespace DdrocSwarm.Patrols;

/// <summary>Designs patrols, and works out the exact figures of chains from elsewhere.</summary>
public static class Planner
{
    /// <summary>Designs the patrols with the least worst-case delay that it can find, and certifies them where the problem is convex.</summary>
    /// <exception cref="InputException">The map or the options allow no plan.</exception>
    public static Plan Solve(SiteMap map, PlanOptions? options = null, IProgress<PlanProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new PlanOptions();
        List<string> notes = [];
        PlanningProblem problem = PlanningProblem.From(map, options, notes, progress, cancellation);
        if (options.Kind is null)
        {
            notes.Add(problem.Kind == PatrolKind.Reversible ? "The patrol is reversible, because the map is two-way and in steps."
                : $"The patrol keeps its heading, because the map {(map.Clock == Clock.Seconds ? "is in seconds" : "has one-way links")}.");
        }
        if (problem.Kind == PatrolKind.Reversible)
            ReversibleDesign.RequireTwoWay(problem.Map);
        PlanOptions usual = new();
        if (problem.Kind == PatrolKind.Reversible && options.Randomness != usual.Randomness)
            notes.Add("Randomness is for directed and heading patrols, so it is not used.");
        if (problem.Kind != PatrolKind.Reversible && (options.Method, options.Gap) != (usual.Method, usual.Gap))
            notes.Add("The method and the gap are for reversible patrols, so they are not used.");
        if (problem.Kind == PatrolKind.Heading && problem.Options.Stay is { } stay && stay != usual.Stay)
            notes.Add("A heading patrol never stays, so the time of a stay counts only in baselines and for a robot with one site. Add any inspection time to the links.");

        FleetPlanner fleets = new(problem);
        Plan? plan = null;
        try
        {
            (plan, Plan? rival) = fleets.For(options.Robots);
            plan = plan with { Phases = Phases.Of(plan, options.Breakdowns, robots => fleets.For(robots).Best), Notes = [.. notes, .. plan.Notes] };
            return Finish(problem, plan, rival);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            throw new PlanInterruptedException(plan ?? fleets.Salvage(), cancellation);
        }
    }

    /// <summary>The plan in which <see cref="PlanOptions.Robots"/> robots all follow a given chain.</summary>
    /// <exception cref="InputException">The chain does not cover the map, or the options are out of range.</exception>
    public static Plan Evaluate(SiteMap map, Patrol patrol, PlanOptions? options = null,
        IProgress<PlanProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new PlanOptions { Robots = patrol.Robots };
        List<string> notes = [];
        PlanningProblem problem = PlanningProblem.From(map, options, notes, progress, cancellation);
        if (options.Team == TeamKind.Zones && options.Robots > 1)
            throw new InputException("A given chain cannot be cut into zones.", "Leave out --team, and the robots will share the chain.");
        if (patrol.States.Any(site => site >= map.Count) || patrol.States.Distinct().Count() < map.Count)
            throw new InputException("The chain's states do not sit at exactly the map's sites.", "Give every site a state, and no state any other site.");

        Plan plan = Evaluated(options.Robots);
        plan = plan with { Phases = Phases.Of(plan, options.Breakdowns, Evaluated), Notes = [.. notes, .. plan.Notes] };
        // The chain's own shares make the Metropolis-Hastings and reversible baselines like for like.
        return Finish(problem with { Shares = options.Visits is null ? SteadyState.Of(patrol).SiteShares(patrol, map.Count) : problem.Shares }, plan, null);

        Plan Evaluated(int robots) =>
            FleetPlanner.Assemble(problem, [patrol.WithRobots(robots)], PlanStatus.Evaluated) with { Team = robots > 1 ? TeamKind.Shared : null };
    }

    private static Plan Finish(PlanningProblem problem, Plan plan, Plan? rival)
    {
        if (plan.Patrols.Length == 1)
            plan = plan with { Figures = SoloDelays.Figures(plan.Patrols[0], plan.Map.Count, problem.Pool.Cancellation) };
        return problem.Options.Compare ? new Baselines(problem, plan).AddTo(rival) : plan;
    }
}
