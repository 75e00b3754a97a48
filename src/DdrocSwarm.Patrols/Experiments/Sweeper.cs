using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Designs one map for a list of settings.</summary>
internal sealed class Sweeper(
    SiteMap map, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation)
{
    private readonly PlanOptions _plain = options with { Compare = false, Breakdowns = [] };

    /// <summary>Where the points are planned side by side; null to plan them here, one after another.</summary>
    public ITaskRunner? Workers { get; init; }

    private ITaskRunner Tasks => Workers ?? LocalTaskRunner.Instance;

    private bool HasMemoryByDefault => options.Catch is not null || options.Memory is not null;

    /// <summary>The paper's table. The SOC design, at radius 0, always comes last.</summary>
    public Sweep OverBalls(SweepAxis axis, IEnumerable<double> values)
    {
        Ball ball = options.BallFor(map);
        double soc = axis == SweepAxis.Worst ? map.GuardedCount : 0;
        if (axis == SweepAxis.Worst && ball.Kind != BallKind.Ratio)
        {
            throw new InputException(
                $"A {ball.Kind.Name()} ball has no size in worst sites to sweep over.",
                "Give --radius a list, such as 0.1,0.2,0.4.");
        }
        double[] settings = [.. values.Where(value => value != soc).Append(soc).Distinct()];
        // Every setting is checked before the first is solved.
        Ball[] balls = [.. settings.Select(value => ball.WithRadius(Radius(value)))];
        Plan[] plans = SolveAll([.. balls.Select(one => _plain with { Ball = one })]);
        return Collect(axis, [.. settings.Zip(plans, (value, plan) => new SweepPoint(value, plan))]);

        double Radius(double value) =>
            axis == SweepAxis.Worst ? Ball.RadiusForWorst(map.GuardedCount, value) : value;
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
        PatrolKind kind = options.Kind ?? (HasMemoryByDefault ? PatrolKind.Memory : PatrolKind.Heading);
        PlanOptions[] each = [.. values.Distinct().Select(value => _plain with { Kind = kind, Randomness = value })];
        foreach (PlanOptions one in each)
            one.Check(map);
        Plan[] plans = SolveAll(each);
        double attack = options.Attack ?? plans.Max(plan => plan.WorstCase);
        ComputeThreadPool pool = new(options.Threads, cancellation);
        List<SweepPoint> points = [];
        ProgressCounter judged = new(progress, "working out the intruder's chances", plans.Length);
        foreach ((PlanOptions one, Plan plan) in each.Zip(plans))
        {
            IReadOnlyList<double?> times = plan.Catch?.Attack ?? [.. Enumerable.Repeat<double?>(attack, map.Count)];
            Intruder? intruder = WatchingIntruder.Against(plan.Patrols, times, map.Clock, plan.Conditions, pool);
            points.Add(new SweepPoint(one.Randomness, plan with { Intruder = intruder }));
            judged.Add();
        }
        Sweep sweep = Collect(SweepAxis.Randomness, points);
        return options.Conditions.Jitter > 0 ? sweep with { Notes = [WatchingIntruder.JitterNote] } : sweep;
    }

    /// <summary>
    /// Delay against the chance asked for, by rising chance. Each design is the one that its chance alone would get.
    /// </summary>
    /// <param name="targets">The chances to design for.</param>
    /// <param name="onDesign">Is given the sweep so far after each design, which may have taken minutes.</param>
    public Sweep OverCatch(IEnumerable<CatchTarget> targets, Action<Sweep>? onDesign = null)
    {
        CatchTarget[] rising = [.. targets.Distinct().OrderBy(target => target.Chance ?? double.PositiveInfinity)];
        SortedDictionary<int, SweepPoint> finished = [];
        SolveAll([.. rising.Select(target => _plain with { Catch = target })], (index, plan) =>
        {
            double? chance = rising[index].Chance;
            finished[index] = new SweepPoint(chance ?? plan.Catch!.Chance, plan) { IsMax = chance is null };
            onDesign?.Invoke(new Sweep(SweepAxis.Catch, [.. finished.Values]));
        });
        List<SweepPoint> points = [.. finished.Values];
        Sweep sweep = new(SweepAxis.Catch, [.. points.Select(point => BestFor(point, points))]);
        try
        {
            return sweep with { References = [.. References()] };
        }
        catch (InputException error)
        {
            return sweep with { Notes = [$"The heading plan and its baselines are left out. {error.Cause}"] };
        }
    }

    /// <summary>Delay against fleet size, and the smallest fleet that meets any target delay and chance.</summary>
    public Sweep OverRobots(IEnumerable<int> sizes, double? target)
    {
        if (target is not (null or (> 0 and < double.PositiveInfinity)))
            throw new InputException(Text.Of($"The target delay is {target}."), "Use a finite time above 0.");
        if (options.DelayLimits is not null)
        {
            throw new InputException(
                "A sweep over robots cannot keep limits, as its smaller fleets may have no plan at all.",
                "Leave out --limits, or run ddroc plan for each number of robots.");
        }
        int[] asked = [.. sizes];
        foreach (int robots in asked)
            (_plain with { Robots = robots }).Check(map);
        PlanningProblem problem = PlanningProblem.From(map, _plain, [], progress, cancellation);
        problem = problem with { Tasks = Tasks };
        FleetSizeSearch search = new(problem, Planner.DesignerFor(problem));
        if (Workers is not null)
            RunOnWorkers([.. asked.Distinct().Select(size => new FleetSizeTask(map, _plain, size))], AddToSearch);
        foreach (int robots in asked)
            search.PlanFor(robots);
        Sweep sweep = Collect(SweepAxis.Robots, []) with { TargetDelay = target };
        bool hasTarget = target is not null || sweep.TargetChance is not null;
        int? smallest = hasTarget && !IsOutOfReach(search) ? search.Smallest(sweep.MeetsTargets) : null;
        IEnumerable<SweepPoint> points = search.Plans.Select(entry => new SweepPoint(entry.Key, entry.Value));
        sweep = sweep with { Points = [.. points], SmallestFleet = smallest };
        if (target is null && sweep.TargetChance > 0 && FleetAdvice.FewerInStep(problem, smallest) is { } inStep)
            sweep = sweep with { Notes = [inStep] };
        return sweep.WithOneRobotBound(problem);

        void AddToSearch(int index, Plan plan) => search.Add(plan);
    }

    // Each design is a local search, so one made for another chance may serve this point better than its own.
    private static SweepPoint BestFor(SweepPoint point, List<SweepPoint> all)
    {
        double? target = point.IsMax ? null : point.Value;
        IEnumerable<Plan> plans = all.Select(other => other.Plan).Prepend(point.Plan);
        Plan best = plans.MinBy(plan => new CatchScore(plan.Catch!.Chance, plan.WorstCase).Rank(target))!;
        bool fallsShort = target is not null && !CatchScore.Reaches(best.Catch!.Chance, target);
        if (fallsShort)
            return point;
        best = best with { Catch = best.Catch! with { Shortfall = null } };
        return point with { Plan = best, Value = target ?? best.Catch.Chance };
    }

    // Robots that share a patrol all miss where one always does, however many they are.
    private bool IsOutOfReach(FleetSizeSearch search) =>
        options is { Team: TeamKind.Shared, Catch.Chance: > 0 }
        && search.Plans.Count > 0
        && search.Plans.Values.All(plan => plan.Catch!.Chance == 0);

    // What a user gets who asks for no chance, judged against the same intruder.
    private IEnumerable<SweepReference> References()
    {
        Plan heading = Solve("the heading plan", _plain with
        {
            Catch = null,
            Watch = options.Watch ?? WatchKind.Departure,
            Kind = PatrolKind.Heading,
            Memory = null,
            Randomness = PlanOptions.DefaultRandomness,
            Compare = true,
        });
        yield return new SweepReference("heading plan", heading.WorstCase, heading.NominalDelay, heading.Catch!.Chance);
        foreach (Baseline baseline in heading.Baselines)
            yield return new SweepReference(baseline.Name, baseline.WorstCase, baseline.Nominal, baseline.CatchChance);
    }

    private Sweep Collect(SweepAxis axis, IEnumerable<SweepPoint> points)
    {
        Sweep sweep = new(axis, [.. points]) { TargetChance = options.Catch?.Chance };
        SweepPoint[] missed = [.. sweep.Points.Where(point => sweep.ReachesChance(point) == false)];
        if (missed.Length == 0)
            return sweep;
        string settings = string.Join(", ", missed.Select(point => Text.Of($"{point.Value}")));
        string option = axis.ToString().ToLowerInvariant();
        string note = Text.Of($"The chance of {sweep.TargetChance} is not reached at --{option} {settings}.");
        return sweep with { Notes = [note] };
    }

    private Plan[] SolveAll(PlanOptions[] each, Action<int, Plan>? onPlan = null)
    {
        if (Workers is not null)
            return RunOnWorkers([.. each.Select(one => new SweepPointTask(map, one))], onPlan);
        Plan[] plans = new Plan[each.Length];
        for (int index = 0; index < each.Length; index++)
        {
            plans[index] = Solve(Text.Of($"point {index + 1} of {each.Length}"), each[index]);
            onPlan?.Invoke(index, plans[index]);
        }
        return plans;
    }

    private Plan[] RunOnWorkers(IPlanTask<Plan>[] points, Action<int, Plan>? onPlan)
    {
        string stage = Text.Of($"designing {points.Length} points");
        ReportShare(0);
        return Tasks.Run(points, new ComputeThreadPool(options.Threads, cancellation), ReportShare, onPlan);

        void ReportShare(double done) => progress?.Report(PlanProgress.OfShare(stage, done));
    }

    private Plan Solve(string label, PlanOptions one) =>
        Planner.SolveOn(Tasks, map, one, LabelledProgress.Of(progress, label), cancellation);
}
