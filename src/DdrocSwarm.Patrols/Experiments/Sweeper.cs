using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Designs one map for a list of settings.</summary>
internal sealed class Sweeper(SiteMap map, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation)
{
    private readonly PlanOptions _plain = options with { Compare = false, Breakdowns = [] };

    /// <summary>The paper's table. The SOC design, at radius 0, always comes last.</summary>
    public Sweep OverBalls(SweepAxis axis, IEnumerable<double> values)
    {
        Ball ball = options.BallFor(map);
        double soc = axis == SweepAxis.Worst ? map.Count : 0;
        (double Value, Ball Ball)[] balls = [.. values.Where(value => value != soc).Append(soc).Distinct()
            .Select(value => (value, ball.WithRadius(axis == SweepAxis.Worst ? Ball.RadiusForWorst(map.Count, value) : value)))];
        return new Sweep(axis, [.. balls.Select(point => new SweepPoint(point.Value, Solve(_plain with { Ball = point.Ball })))]);
    }

    /// <summary>Delay against the chance of meeting the watching intruder. All face one attack time: by default the longest of their worst cases.</summary>
    public Sweep OverRandomness(IEnumerable<double> values)
    {
        if (options.Kind == PatrolKind.Reversible)
            throw new InputException("A reversible patrol has no randomness to set.", "Use --patrol heading or --patrol directed.");
        PlanOptions[] each = [.. values.Distinct().Select(value => _plain with { Kind = options.Kind ?? PatrolKind.Heading, Randomness = value })];
        Array.ForEach(each, one => one.Check(map));
        Plan[] plans = [.. each.Select(Solve)];
        double attack = options.Attack ?? plans.Max(plan => plan.WorstCase);
        return new Sweep(SweepAxis.Randomness, [.. each.Zip(plans, (one, plan) => new SweepPoint(one.Randomness, plan with
        {
            Intruder = WatchingIntruder.Against(plan.Patrols, map.Count, map.Clock, attack, new ComputeThreadPool(options.Threads, cancellation)),
        }))]);
    }

    /// <summary>Delay against fleet size. For a target, the fleet is doubled until it is met and the gap is then halved.</summary>
    public Sweep OverRobots(IEnumerable<int> sizes, double? target)
    {
        if (target is not (null or (> 0 and < double.PositiveInfinity)))
            throw new InputException(Text.Of($"The target delay is {target}."), "Use a finite time above 0.");
        int[] asked = [.. sizes];
        Array.ForEach(asked, robots => (_plain with { Robots = robots }).Check(map));
        PlanningProblem problem = PlanningProblem.From(map, _plain, [], progress, cancellation);
        if (problem.Kind == PatrolKind.Reversible)
            ReversibleDesign.RequireTwoWay(problem.Map);
        FleetPlanner fleets = new(problem);
        SortedDictionary<int, Plan> plans = [];
        Array.ForEach(asked, robots => Meets(robots));

        int most = options.Team == TeamKind.Zones ? map.Count : Limits.Robots;
        int? enough = target is null ? null : plans.Keys.Cast<int?>().FirstOrDefault(robots => Meets(robots!.Value));
        for (int robots = plans.Keys.LastOrDefault(); target is not null && enough is null && robots < most;)
            enough = Meets(robots = Math.Clamp(2 * robots, 1, robots < map.Count ? map.Count : most)) ? robots : null;
        for (int tooFew = plans.Keys.LastOrDefault(robots => robots < enough); enough - tooFew > 1;)
        {
            int middle = (tooFew + enough!.Value) / 2;
            (tooFew, enough) = Meets(middle) ? (tooFew, middle) : (middle, enough);
        }
        return new Sweep(SweepAxis.Robots, [.. plans.Select(entry => new SweepPoint(entry.Key, entry.Value))]) { TargetDelay = target, SmallestFleet = enough };

        bool Meets(int robots) => (plans.GetValueOrDefault(robots) ?? (plans[robots] = fleets.For(robots).Best)).WorstCase <= target;
    }

    private Plan Solve(PlanOptions one) => Planner.Solve(map, one, progress, cancellation);
}
