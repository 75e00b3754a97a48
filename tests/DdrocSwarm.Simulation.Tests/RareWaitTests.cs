using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Teams whose mean delay comes from the rare times when all robots are away together.</summary>
public class RareWaitTests : ActorTests
{
    private const int Seeds = 12;

    [Fact]
    public async Task A_periodic_chain_agrees_though_no_replication_starts_its_robots_together()
    {
        Plan plan = Plans.Ring(2, robots: 8);
        SimulationOptions options = new() { Horizon = 2000, Rate = 1, Replications = 64 };

        SimulationResult[] results = await SimulateSeeds(plan, options, Seeds);

        Near.Equal(Math.Pow(2, -8), plan.WorstCase, 1e-12);
        Assert.All(results, result => Assert.True(result.Agrees));
        Assert.Contains(results, SawNoWait);
        Assert.All(results, result => Assert.Equal(SawNoWait(result), HasNote(result, "too rare")));

        static bool SawNoWait(SimulationResult result) => result.Adversaries[0].Measured.Value.Mean == 0;
    }

    [Fact]
    public async Task A_slow_chain_agrees_though_no_replication_meets_its_long_gap()
    {
        const double Swap = 1e-5;
        Move[] moves = [new(0, 0, 1 - Swap, 1), new(0, 1, Swap, 1), new(1, 0, Swap, 1), new(1, 1, 1 - Swap, 1)];
        SiteMap map = MapGenerators.Ring(2).WithClock(Clock.Seconds);
        Plan plan = Planner.Evaluate(map, Patrol.FromMoves([0, 1], moves), Plans.Plain with { Robots = 16 });
        SimulationOptions options = new() { Horizon = 2000, Rate = 40, Replications = 64 };

        SimulationResult[] results = await SimulateSeeds(plan, options, Seeds);

        Assert.All(results, result => Assert.True(result.Agrees));
        Assert.Contains(results, result =>
            result.Adversaries[0].Measured.Value.High < 0.7 * plan.WorstCase && HasNote(result, "the test is weak"));
    }

    [Fact]
    public async Task A_delay_far_below_a_move_does_not_take_millions_of_replications()
    {
        SimulationResult result = await Simulate(Plans.Ring(2, robots: 6), new SimulationOptions { Horizon = 32 });

        Assert.True(result.Agrees);
        Assert.Equal(20_000, result.Replications);
    }

    [Theory]
    [InlineData(6, 4, 4096)]
    [InlineData(7, 4, 262_144)]
    [InlineData(6, 1, 262_144)]
    public void Only_a_team_on_a_periodic_chain_gets_short_replications(int sites, int robots, double moves)
    {
        Plan plan = Plans.RandomWalk(MapGenerators.Ring(sites), robots);

        Assert.Equal(moves, robots * Plans.SetupOf(plan, new SimulationOptions()).Schedule.Horizon, 4.0);
    }

    [Theory]
    [InlineData(2, 30, 2e9, 64)]
    [InlineData(2, 8, 3, 10_000)]
    [InlineData(12, 4, 1.2, 1000)]
    public async Task False_claims_on_a_periodic_chain_are_still_caught(
        int sites, int robots, double factor, int replications)
    {
        Plan plan = Plans.Claiming(Plans.Ring(sites, robots), _ => factor);
        SimulationOptions options = new() { Horizon = 48, Rate = 2, Replications = replications, MeasureOnly = true };

        Assert.True((await Simulate(plan, options)).HasFailures);
    }

    private static bool HasNote(SimulationResult result, string text) => result.Notes.Any(note => note.Contains(text));
}
