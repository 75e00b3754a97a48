using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

internal static class Plans
{
    public static readonly PlanOptions Plain = new() { Compare = false };

    /// <summary>A robot that goes round a one-way ring, a site a step.</summary>
    public static Plan Ring(int sites, int robots = 1, Clock clock = Clock.Steps) =>
        Planner.Evaluate(Maps.OneWayRing(sites).WithClock(clock), Walks.Random(Maps.OneWayRing(sites)), Plain with { Robots = robots });

    public static Plan Reversible(int sites = 12) => Planner.Solve(Maps.Random(sites, sites / 3, Clock.Steps, 1), Plain);

    /// <summary>The same chains, with every claimed delay multiplied.</summary>
    public static Plan Claiming(Plan plan, Func<int, double> factor) =>
        new(plan.Map, plan.Ball, plan.Patrols, [.. plan.Delays.Select((delay, site) => delay * factor(site))], PlanStatus.Evaluated);

    public static WorldSetup SetupOf(Plan plan, SimulationOptions options, double? window = null)
    {
        using SimulationRun trial = new(plan, options, default);
        return new WorldSetup(plan, trial.Schedule with { Window = window ?? trial.Schedule.Window });
    }
}
