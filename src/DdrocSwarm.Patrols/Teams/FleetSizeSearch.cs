namespace DdrocSwarm.Patrols;

/// <summary>Plans one problem for several fleet sizes, each once, and finds the smallest that is good enough.</summary>
internal sealed class FleetSizeSearch(PlanningProblem problem, IPatrolDesigner designer, double effort = 1)
{
    private readonly FleetPlanner _fleets = new(problem, designer, effort);
    private readonly SortedDictionary<int, Plan> _plans = [];

    /// <summary>The plans made so far, by rising fleet size.</summary>
    public IReadOnlyDictionary<int, Plan> Plans => _plans;

    /// <summary>Takes a plan that is already made for its fleet size.</summary>
    public void Add(Plan plan) => _plans[plan.Robots] = plan;

    public Plan PlanFor(int robots)
    {
        if (!_plans.TryGetValue(robots, out Plan? plan))
            _plans[robots] = plan = _fleets.For(robots).Best;
        return plan;
    }

    /// <summary>Doubles the fleet until it is enough and then bisects; null if no fleet allowed is enough.</summary>
    public int? Smallest(Predicate<Plan> isEnough)
    {
        if (AnyEnough(isEnough) is not { } enough)
            return null;
        int tooFew = _plans.Keys.LastOrDefault(robots => robots < enough);
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            if (isEnough(PlanFor(middle)))
                enough = middle;
            else
                tooFew = middle;
        }
        return enough;
    }

    private int? AnyEnough(Predicate<Plan> isEnough)
    {
        foreach ((int planned, Plan plan) in _plans)
        {
            if (isEnough(plan))
                return planned;
        }
        int sites = problem.Map.Count;
        int most = problem.Options.Team == TeamKind.Zones ? sites : Limits.Robots;
        int robots = _plans.Keys.LastOrDefault();
        while (robots < most)
        {
            // One robot a site is always tried on the way.
            robots = Math.Clamp(2 * robots, 1, robots < sites ? sites : most);
            if (isEnough(PlanFor(robots)))
                return robots;
        }
        return null;
    }
}
