using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>When each robot is broken, as the plan's phases have it. It happens to every patrol alike.</summary>
internal sealed class Outages
{
    public Outages(Plan plan)
    {
        List<Breakdown> all = [];
        for (int robot = 0; robot < plan.Robots; robot++)
            all.AddRange(BreakdownsOf(robot, plan));
        All = [.. all.OrderBy(breakdown => breakdown.At)];
    }

    /// <summary>The breakdowns in order of time.</summary>
    public Breakdown[] All { get; }

    public bool IsDown(int robot, double time)
    {
        foreach (Breakdown breakdown in All)
        {
            if (breakdown.Robot == robot && breakdown.At <= time && !(breakdown.Back <= time))
                return true;
        }
        return false;
    }

    /// <summary>When a step really ends. A broken robot stops where it is, and later goes on from there.</summary>
    public double Postpone(int robot, double start, double end)
    {
        foreach (Breakdown breakdown in All)
        {
            if (breakdown.Robot == robot && breakdown.At > start && breakdown.At <= end)
                end += (breakdown.Back ?? double.PositiveInfinity) - breakdown.At;
        }
        return end;
    }

    private static IEnumerable<Breakdown> BreakdownsOf(int robot, Plan plan)
    {
        double? downSince = null;
        foreach (Phase phase in plan.Phases)
        {
            if (!phase.Robots.Contains(robot))
            {
                downSince ??= phase.Start;
            }
            else if (downSince is { } since)
            {
                yield return new Breakdown(robot, since, phase.Start);
                downSince = null;
            }
        }
        if (downSince is { } forGood)
            yield return new Breakdown(robot, forGood, Back: null);
    }
}
