using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Teams whose mean delay comes from the rare times when all robots are away together.</summary>
public class RareWaitTests : ActorTests
{
    private static Plan Swapping(double swap, int robots, Clock clock) => Planner.Evaluate(
        MapGenerators.Ring(2).WithClock(clock),
        Patrol.FromMoves([0, 1], [new(0, 0, 1 - swap, 1), new(0, 1, swap, 1), new(1, 0, swap, 1), new(1, 1, 1 - swap, 1)]),
        Plans.Plain with { Robots = robots });

    private Task<SimulationResult[]> Seeds(Plan plan, SimulationOptions options) =>
        Task.WhenAll(Enumerable.Range(1, 12).Select(seed => new Simulator(Sys).SimulateAsync(plan, options with { Seed = seed })));

    [Fact]
    public async Task A_periodic_chain_agrees_though_no_replication_starts_its_robots_together()
    {
        Plan plan = Plans.Ring(2, robots: 8);
        Near.Equal(Math.Pow(2, -8), plan.WorstCase, 1e-12);
        SimulationResult[] results = await Seeds(plan, new SimulationOptions { Horizon = 2000, Rate = 1, Replications = 64 });
        Assert.All(results, result => Assert.True(result.Agrees));
        Assert.Contains(results, result => result.Adversaries[0].Measured.Value.Mean == 0);
        Assert.All(results, result =>
            Assert.Equal(result.Adversaries[0].Measured.Value.Mean == 0, result.Notes.Any(note => note.Contains("too rare"))));
    }

    [Fact]
    public async Task A_slow_chain_agrees_though_no_replication_meets_its_long_gap()
    {
        Plan plan = Swapping(1e-5, 16, Clock.Seconds);
        SimulationResult[] results = await Seeds(plan, new SimulationOptions { Horizon = 2000, Rate = 40, Replications = 64 });
        Assert.All(results, result => Assert.True(result.Agrees));
        Assert.Contains(results, result =>
            result.Adversaries[0].Measured.Value.High < 0.7 * plan.WorstCase && result.Notes.Any(note => note.Contains("the test is weak")));
    }

    [Fact]
    public async Task A_delay_far_below_a_move_does_not_take_millions_of_replications()
    {
        SimulationResult result = await new Simulator(Sys).SimulateAsync(Plans.Ring(2, robots: 6), new SimulationOptions { Horizon = 32 });
        Assert.Equal((true, 20_000), (result.Agrees, result.Replications));
    }

    [Theory]
    [InlineData(6, 4, true)]
    [InlineData(7, 4, false)]
    [InlineData(6, 1, false)]
    public void Only_a_team_on_a_periodic_chain_gets_short_replications(int sites, int robots, bool problem)
    {
        SiteMap ring = MapGenerators.Ring(sites);
        Plan plan = Planner.Evaluate(ring, Walks.Random(ring), Plans.Plain with { Robots = robots });
        Assert.Equal(problem ? 4096 : 262_144, robots * Plans.SetupOf(plan, new SimulationOptions()).Schedule.Horizon, 4.0);
    }

    [Theory]
    [InlineData(2, 30, 2e9, 64)]
    [InlineData(2, 8, 3, 10_000)]
    [InlineData(12, 4, 1.2, 1000)]
    public async Task False_claims_on_a_periodic_chain_are_still_caught(int sites, int robots, double factor, int replications)
    {
        Plan plan = Plans.Claiming(Plans.Ring(sites, robots), _ => factor);
        Assert.False((await new Simulator(Sys).SimulateAsync(plan, new SimulationOptions { Horizon = 48, Rate = 2, Replications = replications })).Agrees);
    }
}
