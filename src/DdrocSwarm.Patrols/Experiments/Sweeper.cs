using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Designs one map for a list of settings.</summary>
internal sealed class Sweeper(
    SiteMap map, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation)
{
    private readonly PlanOptions _plain = options with { Compare = false, Breakdowns = [] };

    /// <summary>The paper's table. The SOC design, at radius 0, always comes last.</summary>
    public Sweep OverBalls(SweepAxis axis, IEnumerable<double> values)
    {
        Ball ball = options.BallFor(map);
        double soc = axis == SweepAxis.Worst ? map.Count : 0;
        double[] settings = [.. values.Where(value => value != soc).Append(soc).Distinct()];
        // Every setting is checked before the first is solved.
        Ball[] balls = [.. settings.Select(value => ball.WithRadius(Radius(value)))];
        Plan[] plans = [.. balls.Select(one => Solve(_plain with { Ball = one }))];
        return new Sweep(axis, [.. settings.Zip(plans, (value, plan) => new SweepPoint(value, plan))]);

        double Radius(double value) => axis == SweepAxis.Worst ? Ball.RadiusForWorst(map.Count, value) : value;
    }

    /// <summary>
    /// Delay against the chance of meeting the watching intruder. All face one attack time: by default the longest of
    /// their worst cases.
    /// </summary>
    public Sweep OverRandomness(IEnumerable<double> values)
    {
        if (options.Kind == PatrolKind.Reversible)
        {
            throw new InputException(
                "A reversible patrol has no randomness to set.", "Use --patrol heading or --patrol directed.");
        }
        PatrolKind kind = options.Kind ?? PatrolKind.Heading;
        PlanOptions[] each = [.. values.Distinct().Select(value => _plain with { Kind = kind, Randomness = value })];
        foreach (PlanOptions one in each)
            one.Check(map);
        Plan[] plans = [.. each.Select(Solve)];
        double attack = options.Attack ?? plans.Max(plan => plan.WorstCase);
        ComputeThreadPool pool = new(options.Threads, cancellation);
        List<SweepPoint> points = [];
        foreach ((PlanOptions one, Plan plan) in each.Zip(plans))
        {
            Intruder? intruder = WatchingIntruder.Against(plan.Patrols, map.Count, map.Clock, attack, pool);
            points.Add(new SweepPoint(one.Randomness, plan with { Intruder = intruder }));
        }
        return new Sweep(SweepAxis.Randomness, [.. points]);
    }

    /// <summary>Delay against fleet size, and the smallest fleet that meets a target delay if one is given.</summary>
    public Sweep OverRobots(IEnumerable<int> sizes, double? target)
    {
        if (target is not (null or (> 0 and < double.PositiveInfinity)))
            throw new InputException(Text.Of($"The target delay is {target}."), "Use a finite time above 0.");
        int[] asked = [.. sizes];
        foreach (int robots in asked)
            (_plain with { Robots = robots }).Check(map);
        PlanningProblem problem = PlanningProblem.From(map, _plain, [], progress, cancellation);
        FleetSizeSearch search = new(problem, Planner.DesignerFor(problem));
        foreach (int robots in asked)
            search.PlanFor(robots);
        int? smallest = target is null ? null : search.Smallest(plan => plan.WorstCase <= target);
        IEnumerable<SweepPoint> points = search.Plans.Select(entry => new SweepPoint(entry.Key, entry.Value));
        Sweep sweep = new(SweepAxis.Robots, [.. points]) { TargetDelay = target, SmallestFleet = smallest };
        return sweep.WithOneRobotBound(problem);
    }

    private Plan Solve(PlanOptions one) => Planner.Solve(map, one, progress, cancellation);
}
