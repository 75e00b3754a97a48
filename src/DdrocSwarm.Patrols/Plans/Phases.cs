using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>Turns breakdowns into phases, each with a plan for the robots then at work.</summary>
internal static class Phases
{
    private const int MostBreakdowns = 100;

    public static void Check(ImmutableArray<Breakdown> breakdowns, int robots)
    {
        Limits.Require(breakdowns.Length, MostBreakdowns, "breakdowns");
        foreach ((int index, Breakdown breakdown) in breakdowns.Index())
        {
            CheckAlone(breakdown, robots);
            ImmutableArray<Breakdown> others = breakdowns.RemoveAt(index);
            if (others.Any(other => other.Robot == breakdown.Robot && IsDown(other, breakdown.At)))
            {
                throw new InputException(
                    Text.Of($"Robot {breakdown.Robot} breaks down at {breakdown.At} while it is already down."),
                    "Bring it back first.");
            }
        }
        if (breakdowns.Count(breakdown => breakdown.Back is null) == robots)
        {
            throw new InputException(
                "Every robot breaks down for good, so the incidents after that would never be found.",
                "Bring one of them back.");
        }
    }

    /// <summary>The phases after the first. A fleet size is planned for once, however often it recurs.</summary>
    public static ImmutableArray<Phase> Of(Plan first, ImmutableArray<Breakdown> breakdowns, Func<int, Plan> planFor)
    {
        Breakdown[] onClock = [.. breakdowns.Select(breakdown => OnClock(breakdown, first.Map.Clock))];
        IEnumerable<double> returns = onClock.Select(breakdown => breakdown.Back).OfType<double>();
        IEnumerable<double> changes = onClock.Select(breakdown => breakdown.At).Concat(returns).Distinct().Order();
        Dictionary<int, Plan> plans = new() { [first.Robots] = first };
        Dictionary<int, Patrol> lastPatrol = PatrolsByRobot(first, Enumerable.Range(0, first.Robots));
        List<Phase> phases = [];
        foreach (double time in changes)
        {
            IEnumerable<int> down = onClock.Where(entry => IsDown(entry, time)).Select(entry => entry.Robot);
            int[] working = [.. Enumerable.Range(0, first.Robots).Except(down)];
            if (working.Length == 0)
            {
                phases.Add(new Phase(time, [], null));
                continue;
            }
            if (!plans.TryGetValue(working.Length, out Plan? plan))
                plans[working.Length] = plan = planFor(working.Length);
            int[] order = plan.Patrols.Length < working.Length ? working : Assign(plan, working, lastPatrol);
            foreach ((int robot, Patrol patrol) in PatrolsByRobot(plan, order))
                lastPatrol[robot] = patrol;
            phases.Add(new Phase(time, [.. order], plan));
        }
        return [.. phases];
    }

    private static void CheckAlone(Breakdown breakdown, int robots)
    {
        (int robot, double at, double? back) = breakdown;
        if (robot < 0 || robot >= robots)
        {
            throw new InputException(
                Text.Of($"Robot {robot} breaks down, but the robots are numbered 0 to {robots - 1}."),
                "Name one of those, or raise --robots.");
        }
        bool returnFits = back is null || (back > at && double.IsFinite(back.Value));
        if (!(at > 0 && double.IsFinite(at) && returnFits))
        {
            throw new InputException(
                Text.Of($"The breakdown of robot {robot} at {at} is not above 0, or not before its return."),
                "Use finite times with 0 < at < back.");
        }
    }

    // In steps nothing happens between whole steps.
    private static Breakdown OnClock(Breakdown breakdown, Clock clock)
    {
        if (clock == Clock.Seconds)
            return breakdown;
        double? back = breakdown.Back is { } time ? Math.Ceiling(time) : null;
        return new Breakdown(breakdown.Robot, Math.Ceiling(breakdown.At), back);
    }

    private static bool IsDown(Breakdown breakdown, double time) => breakdown.At <= time && !(breakdown.Back <= time);

    private static Dictionary<int, Patrol> PatrolsByRobot(Plan plan, IEnumerable<int> robots) =>
        robots.Zip(plan.Patrols.SelectMany(patrol => Enumerable.Repeat(patrol, patrol.Robots))).ToDictionary();

    // Each zone goes to the free robot whose last zone overlaps it most, which keeps the journeys short.
    private static int[] Assign(Plan plan, int[] working, Dictionary<int, Patrol> lastPatrol)
    {
        List<int> free = [.. working];
        List<int> order = [];
        foreach (Patrol patrol in plan.Patrols)
        {
            HashSet<int> sites = [.. patrol.States];
            int robot = free.MaxBy(candidate => lastPatrol[candidate].States.Distinct().Count(sites.Contains));
            free.Remove(robot);
            order.Add(robot);
        }
        return [.. order];
    }
}
