using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Plans robots in step: loops that share no site, each with one or more robots at fixed offsets. The starts are one
/// loop for all and the best cuts into zones. They are annealed together with their borders, and then given offsets.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="effort">Below 1 it shortens the search.</param>
internal sealed class SpacedPlanner(PlanningProblem problem, double effort = 1)
{
    /// <summary>Tells this planner's random streams from the others.</summary>
    private const int StreamKey = 17;

    /// <summary>The annealing that follows mends what so brief a search leaves of a zone's tour.</summary>
    private const double TourEffort = 0.2;

    /// <summary>Tours are made for as many cuts as have this many sites between them.</summary>
    private const int MostSitesToured = 6000;

    private const double Rounding = 1e-13;

    private const string Stage = "spacing robots on loops";

    private readonly WalkGraph _graph = new(problem.Map, problem.Options.Stay);
    private readonly bool[] _isTarget = [.. Enumerable.Range(0, problem.Map.Count).Select(problem.Ball.CanOccur)];
    private readonly Dictionary<int, Plan> _plans = [];
    private int[][]? _wholeTours;
    private ClosedWalk[]? _firstSoFar;

    public Plan For(int robots)
    {
        if (!_plans.TryGetValue(robots, out Plan? plan))
            _plans[robots] = plan = Search(robots);
        return plan;
    }

    /// <summary>After an interruption, the best plan found for the first fleet, if any was.</summary>
    public Plan? Salvage()
    {
        if (_firstSoFar is null)
            return null;
        PlanningProblem unhurried = problem with { Pool = ComputeThreadPool.Serial };
        return Assemble(unhurried, EvenlySpaced(_firstSoFar), PlanStatus.Stopped);
    }

    /// <summary>The plan of a given loop, with its own offsets if it has one for each robot.</summary>
    public Plan Evaluate(Patrol loop, int robots)
    {
        Patrol spaced = loop.Offsets.Length == robots ? loop : loop.EvenlySpaced(robots, problem.Map.Clock);
        return Assemble(problem, [spaced], PlanStatus.Evaluated) with { Kind = null, Randomness = null };
    }

    /// <summary>The plan of loops with offsets.</summary>
    public static Plan Assemble(PlanningProblem problem, Patrol[] loops, PlanStatus status)
    {
        // One robot has nobody to keep in step with, and without offsets its plan can stay format 1.
        bool isAlone = loops is [{ Robots: 1 }];
        Plan plan = PlanAssembler.Assemble(problem, isAlone ? [loops[0].WithRobots(1)] : loops, status);
        return plan with
        {
            Kind = PatrolKind.Heading,
            Randomness = 0,
            Team = isAlone ? null : TeamKind.Spaced,
            Zones = loops.Length > 1 ? [.. NearestLoops(problem.Map, loops)] : [],
            Notes = [.. Notes(plan)],
        };
    }

    private Plan Search(int robots)
    {
        List<ClosedWalk[]> starts = Starts(robots);
        problem.Report(Stage, 0, null);
        List<Bounds> trace = [];
        WalkSearch search = new(_graph, problem.Ball, _isTarget, problem.Options.Seed, effort, problem.Pool);
        WalkTeam[] found = search.Run(starts, team =>
        {
            if (_plans.Count == 0)
                _firstSoFar = team.Walks;
            trace.Add(new Bounds(WorstCase(EvenlySpaced(team.Walks)), null));
            problem.Report(Stage, trace.Count, trace[^1]);
        });

        // The search weighs the nominal mean too, and may round offsets, so its first start is judged again.
        ClosedWalk[][] finalists = [.. found.Select(team => team.Walks), starts[0]];
        Patrol[][] spaced = problem.Pool.Map(
            finalists.Length, k => OffsetSearch.Run(_graph, problem.Ball, finalists[k], problem.Pool.Cancellation));
        Plan plan = Assemble(problem, Best(spaced), PlanStatus.Local);
        return plan with { Trace = [.. trace, new Bounds(plan.WorstCase, null)] };
    }

    // Of teams that differ only by rounding, the one with the fewest states.
    private Patrol[] Best(Patrol[][] teams)
    {
        double[] worstCases = [.. teams.Select(WorstCase)];
        double limit = worstCases.Min() * (1 + Rounding);
        return teams.Where((_, k) => worstCases[k] <= limit).MinBy(team => team.Sum(loop => loop.States.Length))!;
    }

    private List<ClosedWalk[]> Starts(int robots)
    {
        int sites = problem.Map.Count;
        SpacedCut[] cuts = new SpacedCutSearch(problem, robots, effort).Run();
        _wholeTours ??= WholeTours();
        List<ClosedWalk[]> starts = [.. _wholeTours.Select(tour => new[] { ClosedWalk.Through(_graph, tour, robots) })];
        starts.AddRange(cuts.Take(Math.Max(1, MostSitesToured / sites)).Select(LoopsOf));
        if (_graph.AllowsStays && robots >= _isTarget.Count(isTarget => isTarget))
            starts.Add(Guards(robots));
        return starts;
    }

    // The first is the tour of the baselines, so that no plan can lose to it.
    private int[][] WholeTours()
    {
        int[] reference = problem.ReferenceTour().Sites;
        if (!_isTarget.Contains(false))
            return [reference];
        ZoneTour targetsOnly = new(problem, problem.WholeMap.Sites);
        return [reference, targetsOnly.Find(new RandomStream(problem.Options.Seed, StreamKey), effort, problem.Pool)];
    }

    private ClosedWalk[] LoopsOf(SpacedCut cut)
    {
        int[] patrolled = [.. Enumerable.Range(0, cut.Zones.Length).Where(zone => cut.Robots[zone] > 0)];
        ProgressCounter progress = problem.BeginStage("finding each zone's tour", patrolled.Length);
        return problem.Pool.Map(patrolled.Length, k =>
        {
            int zone = patrolled[k];
            RandomStream random = new(problem.Options.Seed, StreamKey, cut.Zones.Length, zone);
            ZoneTour search = new(problem, cut.Zones[zone]);
            int[] tour = search.Find(random, effort * TourEffort, problem.Pool.OneThread);
            progress.Add();
            return ClosedWalk.Through(_graph, tour, cut.Robots[zone]);
        });
    }

    // A robot that stays at each target.
    private ClosedWalk[] Guards(int robots)
    {
        int[] targets = [.. Enumerable.Range(0, _isTarget.Length).Where(site => _isTarget[site])];
        double[] stays = [.. targets.Select(site => problem.Map.StayTime(site, problem.Options.Stay!.Value))];
        double[] weights = [.. targets.Select(site => problem.Ball.Nominal[site])];
        int[] counts = SpacedCutSearch.ShareOut(robots, stays, weights, power: 2, problem.Map.Clock);
        return [.. targets.Zip(counts, (site, count) => ClosedWalk.Through(_graph, [site], count))];
    }

    private Patrol[] EvenlySpaced(ClosedWalk[] walks) =>
        [.. walks.Select(walk => walk.ToPatrol().EvenlySpaced(walk.Robots, problem.Map.Clock))];

    private double WorstCase(Patrol[] loops)
    {
        Timetable timetable = new(loops, problem.Map.Clock, problem.Conditions);
        return problem.Ball.WorstCase(Vectors.Of(problem.Map.Count, timetable.Delay));
    }

    // A site that no loop passes goes with the one that is fewest links from it.
    private static int[] NearestLoops(SiteMap map, Patrol[] loops)
    {
        int[] owners = [.. Enumerable.Repeat(-1, map.Count)];
        foreach ((int index, Patrol loop) in loops.Index())
        {
            foreach (int site in loop.States)
                owners[site] = index;
        }
        Queue<int> open = new(Enumerable.Range(0, map.Count).Where(site => owners[site] >= 0));
        while (open.TryDequeue(out int site))
        {
            foreach (Link link in map.LinksFrom(site))
            {
                if (owners[link.To] >= 0)
                    continue;
                owners[link.To] = owners[site];
                open.Enqueue(link.To);
            }
        }
        return owners;
    }

    private static IEnumerable<string> Notes(Plan plan)
    {
        yield return plan.Robots == 1
            ? "A fixed loop is predictable: anyone who has watched one lap knows when each site is unguarded."
            : "A spaced team is predictable: anyone who has watched one lap knows when each site is unguarded. "
                + "Its robots must keep time, since the delays hold only while they keep their offsets.";
        if (plan.DriftsApart)
        {
            yield return "Under jitter, robots that share a loop drift apart or wait for each other, and no theory is "
                + "exact. Their delays here are those of the timetable, so expect longer ones, and measure them.";
        }
        string[] unvisited = [.. plan.Map.Sites.Where((_, site) => double.IsInfinity(plan.Delays[site]))];
        if (unvisited.Length > 0)
            yield return $"No robot visits {Text.Some(unvisited)}, where no incident can fall.";
    }
}
