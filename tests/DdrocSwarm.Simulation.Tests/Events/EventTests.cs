using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>What the tests of event-driven worlds share.</summary>
public abstract class EventTests : ActorTests
{
    private protected static readonly CompareOptions PlanAlone = new() { Rules = [], Replications = 32, Threads = 1 };

    /// <summary>Twelve sites in a ring that takes 120 s either way.</summary>
    private protected static SiteMap Ring { get; } = SiteMap.FromLinks(
        Maps.Names(12),
        Enumerable.Range(0, 12).Select(site => new Link(site, (site + 1) % 12, 10)),
        Clock.Seconds).TwoWay();

    private protected static Plan Team(TeamKind team, int robots, params Breakdown[] breakdowns) =>
        Planner.Solve(Ring, Plans.Plain with { Team = team, Robots = robots, Breakdowns = [.. breakdowns] });

    private protected static Trial TrialOf(Plan plan, CompareOptions options, int index = 0)
    {
        using CompareRun run = new(plan, options, default);
        return new Trial(run.Setup, index);
    }

    /// <summary>The truth is within about four standard errors, and those are small enough to mean something.</summary>
    private protected static void AssertMeasures(double truth, Estimate measured, double precision = 0.03)
    {
        double halfWidth = (measured.High - measured.Low) / 2;
        Assert.InRange(halfWidth, 0, precision * truth);
        double margin = 2 * halfWidth + 1e-9 * truth;
        Assert.InRange(measured.Mean, truth - margin, truth + margin);
    }

    private protected static void AssertClearlyBelow(Estimate lower, Estimate higher) =>
        Assert.True(lower.High < higher.Low, $"{lower} is not below {higher}.");

    private protected Task<CompareResult> Compare(Plan plan, CompareOptions options) =>
        new Simulator(Sys).CompareAsync(plan, options);

    /// <summary>The last patrol of a comparison.</summary>
    private protected async Task<MeasuredPatrol> Measure(Plan plan, CompareOptions options) =>
        (await Compare(plan, options)).Patrols[^1];
}
