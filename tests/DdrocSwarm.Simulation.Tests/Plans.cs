using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

internal static class Plans
{
    public static readonly PlanOptions Plain = new() { Compare = false };

    /// <summary>A robot that goes round a one-way ring, a site a step.</summary>
    public static Plan Ring(int sites, int robots = 1, Clock clock = Clock.Steps)
    {
        SiteMap ring = Maps.OneWayRing(sites);
        return Planner.Evaluate(ring.WithClock(clock), Walks.Random(ring), Plain with { Robots = robots });
    }

    public static Plan Reversible(int sites = 12) =>
        Planner.Solve(Maps.Random(sites, sites / 3, Clock.Steps, 1), Plain);

    public static Plan RandomWalk(SiteMap map, int robots = 1) =>
        Planner.Evaluate(map, Walks.Random(map), Plain with { Robots = robots });

    /// <summary>The same chains, with every claimed delay multiplied.</summary>
    public static Plan Claiming(Plan plan, Func<int, double> factor)
    {
        IEnumerable<double> delays = plan.Delays.Select((delay, site) => delay * factor(site));
        return new Plan(plan.Map, plan.Ball, plan.Patrols, [.. delays], PlanStatus.Evaluated)
        {
            DelayError = plan.DelayError,
        };
    }

    public static WorldSetup SetupOf(Plan plan, SimulationOptions options, double? window = null)
    {
        using SimulationRun run = new(plan, options, default);
        return new WorldSetup(plan, run.Schedule with { Window = window ?? run.Schedule.Window });
    }
}
