using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>Turns breakdowns into phases, each with a plan for the robots then at work.</summary>
internal static class Phases
{
    private const int Most = 100;

    public static void Check(ImmutableArray<Breakdown> breakdowns, int robots)
    {
        Limits.Require(breakdowns.Length, Most, "breakdowns");
        foreach ((int index, (int robot, double at, double? back)) in breakdowns.Index())
        {
            if (robot < 0 || robot >= robots)
                throw new InputException(Text.Of($"Robot {robot} breaks down, but the robots are numbered 0 to {robots - 1}."),
                    "Name one of those, or raise --robots.");
            if (!(at > 0 && double.IsFinite(at) && (back is null || (back > at && double.IsFinite(back.Value)))))
                throw new InputException(Text.Of($"The breakdown of robot {robot} at {at} is not above 0, or not before its return."),
                    "Use finite times with 0 < at < back.");
            if (breakdowns.Where((other, k) => k != index && other.Robot == robot).Any(other => IsDown(other, at)))
                throw new InputException(Text.Of($"Robot {robot} breaks down at {at} while it is already down."), "Bring it back first.");
        }
        if (breakdowns.Count(breakdown => breakdown.Back is null) == robots)
            throw new InputException("Every robot breaks down for good, so the incidents after that would never be found.", "Bring one of them back.");
    }

    /// <summary>The phases after the first. A fleet size is planned for once, however often it recurs.</summary>
    public static ImmutableArray<Phase> Of(Plan first, ImmutableArray<Breakdown> breakdowns, Func<int, Plan> planFor)
    {
        Dictionary<int, Plan> plans = new() { [first.Robots] = first };
        Dictionary<int, Patrol> before = Duties(first, Enumerable.Range(0, first.Robots));
        List<Phase> phases = [];
        double[] times = [.. breakdowns.SelectMany(breakdown => (double?[])[breakdown.At, breakdown.Back]).OfType<double>().Select(OnClock).Distinct().Order()];
        foreach (double time in times)
        {
            int[] working = [.. Enumerable.Range(0, first.Robots).Except(breakdowns
                .Where(breakdown => IsDown(new Breakdown(breakdown.Robot, OnClock(breakdown.At), breakdown.Back is { } back ? OnClock(back) : null), time))
                .Select(breakdown => breakdown.Robot))];
            Plan? plan = working.Length == 0 ? null : plans.GetValueOrDefault(working.Length) ?? (plans[working.Length] = planFor(working.Length));
            int[] order = plan is null || plan.Patrols.Length < working.Length ? working : Assign(plan, working, before);
            foreach ((int robot, Patrol patrol) in plan is null ? [] : Duties(plan, order))
                before[robot] = patrol;
            phases.Add(new Phase(time, [.. order], plan));
        }
        return [.. phases];

        double OnClock(double time) => first.Map.Clock == Clock.Steps ? Math.Ceiling(time) : time;
    }

    private static bool IsDown(Breakdown breakdown, double time) => breakdown.At <= time && !(breakdown.Back <= time);

    private static Dictionary<int, Patrol> Duties(Plan plan, IEnumerable<int> robots) =>
        robots.Zip(plan.Patrols.SelectMany(patrol => Enumerable.Repeat(patrol, patrol.Robots))).ToDictionary();

    // Each zone goes to the free robot whose last zone overlaps it most, which keeps the journeys short.
    private static int[] Assign(Plan plan, int[] working, Dictionary<int, Patrol> before)
    {
        List<int> free = [.. working];
        return [.. plan.Patrols.Select(patrol =>
        {
            HashSet<int> sites = [.. patrol.States];
            int robot = free.MaxBy(candidate => before[candidate].States.Distinct().Count(sites.Contains));
            free.Remove(robot);
            return robot;
        })];
    }
}
