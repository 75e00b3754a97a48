namespace DdrocSwarm.Patrols;

/// <summary>Designs patrols, and works out the exact figures of chains from elsewhere.</summary>
public static class Planner
{
    /// <summary>
    /// Designs the patrols with the least worst-case delay that it can find, and certifies them where the problem is
    /// convex.
    /// </summary>
    /// <exception cref="InputException">The map or the options allow no plan.</exception>
    public static Plan Solve(
        SiteMap map,
        PlanOptions? options = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellation = default) =>
        SolveOn(LocalTaskRunner.Instance, map, options ?? new PlanOptions(), progress, cancellation);

    /// <summary>The same plan as <see cref="Solve"/> gives, with its starts and zones run by the runner.</summary>
    internal static Plan SolveOn(
        ITaskRunner runner,
        SiteMap map,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation)
    {
        List<string> notes = [];
        PlanningProblem problem = PlanningProblem.From(map, options, notes, progress, cancellation);
        problem = problem with { Tasks = runner };
        notes.AddRange(OptionNotes.For(problem));
        IPatrolDesigner designer = DesignerFor(problem);
        FleetPlanner fleets = new(problem, designer);
        bool hasLimits = options.DelayLimits is not null;
        Plan? plan = null;
        try
        {
            (Plan best, Plan? rival) = fleets.For(options.Robots);
            plan = WithPhases(hasLimits ? new LimitPlanner(problem, designer, best).Solve() : best);
            BaselinePatrols? baselines = options.Compare ? new BaselinePatrols(problem, designer, plan) : null;
            if (!hasLimits && baselines?.Beating(plan) is { } quicker)
                plan = WithPhases(quicker);
            return Finish(problem, baselines, plan.WithFleetAdvice(problem, designer), rival);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // What the fleets hold was made without the limits.
            throw new PlanInterruptedException(plan ?? (hasLimits ? null : fleets.Salvage()), cancellation);
        }

        Plan WithPhases(Plan first) => first with
        {
            Phases = Phases.Of(first, options.Breakdowns, robots => fleets.For(robots).Best),
            Notes = [.. notes, .. first.Notes],
        };
    }

    /// <summary>
    /// The plan in which <see cref="PlanOptions.Robots"/> robots all follow a given chain. A spaced team keeps the
    /// loop's offsets if it has one for each robot, and is otherwise spaced evenly. Under
    /// <see cref="PlanOptions.Conditions"/> each move takes the time of its link or of a stay, and then the dwell.
    /// </summary>
    /// <exception cref="InputException">The chain does not cover the map, or an option is out of range.</exception>
    public static Plan Evaluate(
        SiteMap map,
        Patrol patrol,
        PlanOptions? options = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new PlanOptions { Robots = patrol.Robots };
        if (options.Team is null && !patrol.Offsets.IsEmpty)
            options = options with { Team = TeamKind.Spaced };
        List<string> notes = [];
        PlanningProblem problem = PlanningProblem.From(map, options, notes, progress, cancellation);
        CheckGivenChain(problem, patrol);
        if (!problem.Conditions.IsIdeal)
            patrol = patrol.TimedOn(problem.Map, problem.Options.Stay);

        Plan plan = LimitPlanner.Judge(Evaluated(options.Robots), options);
        plan = plan with { Phases = Phases.Of(plan, options.Breakdowns, Evaluated), Notes = [.. notes, .. plan.Notes] };
        // The chain's own shares make the Metropolis-Hastings and reversible baselines like for like.
        if (options.Visits is null && plan.Delays.All(double.IsFinite))
            problem = problem with { Shares = SteadyState.Of(patrol).SiteShares(patrol, map.Count) };
        BaselinePatrols? baselines = options.Compare ? new BaselinePatrols(problem, designer: null, plan) : null;
        return Finish(problem, baselines, plan.WithFleetAdvice(problem, designer: null), rival: null);

        Plan Evaluated(int robots)
        {
            if (problem.IsSpaced)
                return new SpacedPlanner(problem).Evaluate(patrol, robots);
            Plan assembled = PlanAssembler.Assemble(problem, [patrol.WithRobots(robots)], PlanStatus.Evaluated);
            return (assembled with { Team = robots > 1 ? TeamKind.Shared : null }).WithCatch(problem);
        }
    }

    /// <summary>The one place where a solver is chosen.</summary>
    internal static IPatrolDesigner DesignerFor(PlanningProblem problem)
    {
        problem.Ball.RequireAffordableDesign();
        bool isAgainstIntruder = problem.Options.Catch is not null;
        if (problem.Kind != PatrolKind.Reversible)
        {
            bool needsMemory = isAgainstIntruder || problem.Kind == PatrolKind.Memory;
            IPatrolDesigner chains = needsMemory ? new CatchDesigner() : new LocalDesigner();
            return LoopDesigner.Suits(problem) ? new LoopDesigner(chains) : chains;
        }
        if (isAgainstIntruder)
        {
            throw new InputException(
                "A reversible patrol is designed for its delay alone, since the chance of meeting an intruder is not "
                    + "convex and would cost it its certificate.",
                "Use --patrol memory or --patrol directed with --catch, or --watch to see this patrol's chance.");
        }
        ReversibleDesign.RequireTwoWay(problem.Map);
        return new ReversibleDesigner();
    }

    private static void CheckGivenChain(PlanningProblem problem, Patrol patrol)
    {
        if (problem.Options is { Team: TeamKind.Zones, Robots: > 1 })
        {
            throw new InputException(
                "A given chain cannot be cut into zones.", "Leave out --team, and the robots will share the chain.");
        }
        int sites = problem.Map.Count;
        IEnumerable<int> unvisited = Enumerable.Range(0, sites).Except(patrol.States);
        bool MustBeVisited(int site) => !problem.IsSpaced || problem.Ball.CanOccur(site);
        if (patrol.States.Any(site => site >= sites) || unvisited.Any(MustBeVisited))
        {
            throw new InputException(
                "The chain's states do not sit at exactly the map's sites.",
                "Give every site a state, and no state any other site.");
        }
    }

    private static Plan Finish(PlanningProblem problem, BaselinePatrols? baselines, Plan plan, Plan? rival)
    {
        if (plan.Patrols is [Patrol only])
            plan = plan with { Figures = SoloDelays.Figures(only, plan.Map.Count, problem.Pool.Cancellation) };
        plan = plan.WithAnyPatrolBound(problem);
        return baselines is null ? plan : new Baselines(problem, baselines, plan).AddTo(rival);
    }
}
