using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Whole runs of plans that state a chance of meeting the watching intruder.</summary>
public class StrikeVerdictTests : ActorTests
{
    private static readonly SimulationOptions Quick = new() { Replications = 32, Horizon = 3000, Rate = 0.1 };

    /// <summary>The strikes alone: one incident in a replication, and nothing worked out again.</summary>
    private static readonly SimulationOptions StrikesOnly =
        new() { Replications = 2, Horizon = 2000, Rate = 0.01, MeasureOnly = true };

    public static TheoryData<TeamKind?, Clock, WatchKind> Settings => TheoryRows.Of(
        from team in new TeamKind?[] { null, TeamKind.Zones, TeamKind.Shared }
        from clock in Enum.GetValues<Clock>()
        from watch in Enum.GetValues<WatchKind>()
        where (team, clock, watch) is not (TeamKind.Shared, Clock.Seconds, WatchKind.Arrival)
        select (team, clock, watch));

    [Theory]
    [MemberData(nameof(Settings))]
    public async Task A_true_chance_is_confirmed_and_one_a_quarter_too_high_is_caught_by_the_strikes_alone(
        TeamKind? team, Clock clock, WatchKind watch)
    {
        Plan plan = Guarded(team, clock, watch);

        SimulationResult honest = await Simulate(plan, Quick);
        SimulationResult lying = await Simulate(Promising(plan, 1.25), StrikesOnly);

        AssertAgrees(honest);
        Assert.InRange(plan.Catch.Chance, 0.02, 0.8);
        Near.Equal(plan.Catch.Chance, honest.IntruderMet.Value.Mean, 0.05);
        Assert.Contains(honest.Strikes, strike => strike.Staged < strike.Strikes);
        Assert.False(lying.WeakestStrike.Agrees);
        Assert.False(lying.Agrees);
    }

    // On a star the hub is passed every second step, and each pass picks one of the leaves.
    [Fact]
    public async Task The_share_met_on_a_star_is_the_closed_form()
    {
        SiteMap star = Maps.Star(6);
        Patrol walk = Patrol.FromFlows(
            Enumerable.Range(0, 6), [.. star.Links.Select(link => new Move(link.From, link.To, 1, 1))]);
        Plan plan = Planner.Evaluate(star, walk, Plans.Plain with { Watch = WatchKind.Arrival, Attack = 7 });

        SimulationResult result = await Simulate(plan, Quick);

        Near.Equal(1 - Math.Pow(0.8, 3), result.IntruderMet.Value.Mean, 0.03);
    }

    [Theory]
    [InlineData(10, 1)]
    [InlineData(9.99, 0)]
    public async Task On_a_loop_he_is_always_met_if_a_lap_fits_and_else_never(double attack, double share)
    {
        SiteMap ring = Maps.OneWayRing(10).WithClock(Clock.Seconds);
        PlanOptions options = Plans.Plain with { Watch = WatchKind.Departure, Attack = attack };

        SimulationResult result = await Simulate(Planner.Evaluate(ring, Walks.Random(ring), options), Quick);

        AssertAgrees(result);
        Assert.Equal(share, result.IntruderMet.Value.Mean);
    }

    // Site 1 gets a second chance that only just fits, so on coarse ticks it looks a little weaker than site 2.
    [Fact]
    public async Task He_strikes_where_the_chance_is_least_and_not_where_its_bound_is_loosest()
    {
        Link[] links = [new(0, 1, 1), new(0, 2, Math.Sqrt(2))];
        SiteMap star = SiteMap.FromLinks(Maps.Names(3), links, Clock.Seconds).TwoWay();
        Move[] flows = [.. star.Links.Select(link => new Move(link.From, link.To, 1000 + link.To, link.Time))];
        PlanOptions options = Plans.Plain with { Watch = WatchKind.Arrival, AttackTimes = [null, 5.2427, 3] };
        Plan plan = Planner.Evaluate(star, Patrol.FromFlows([0, 1, 2], flows), options);

        SimulationResult result = await Simulate(plan, Quick);

        Assert.Equal(2, result.WeakestStrike.Site);
        Near.Equal(0.5, result.IntruderMet.Value.Mean, 0.04);
    }

    // Once in a billion laps the robot turns back from site 1, and then site 2 waits for more than a lap.
    [Fact]
    public async Task A_move_too_rare_to_be_seen_still_sets_the_verdict()
    {
        Move[] flows = [new(0, 1, 1, 1), new(1, 2, 1, 1), new(2, 3, 1, 1), new(3, 0, 1, 1), new(0, 3, 1e-9, 1)];
        PlanOptions options = Plans.Plain with { Watch = WatchKind.Departure, AttackTimes = [null, null, 3, null] };
        Plan plan = Planner.Evaluate(MapGenerators.Ring(4), Patrol.FromFlows([0, 1, 2, 3], flows), options);
        Plan lying = plan with { Catch = plan.Catch with { Chance = 0.5 } };

        SimulationResult result = await Simulate(lying, StrikesOnly);

        StrikeResult rare = Assert.Single(result.Strikes, strike => strike is { From: 0, To: 3 });
        Assert.Equal(rare.Strikes, rare.Staged);
        Assert.Equal(0, rare.Met.Mean);
        Assert.False(rare.Agrees);
    }

    [Fact]
    public async Task Intervals_cover_and_the_error_that_a_run_says_it_could_catch_is_caught_nine_times_in_ten()
    {
        SiteMap map = MapGenerators.Complete(3);
        Plan plan = Planner.Evaluate(map, Walks.Random(map), Plans.Plain with { AttackTimes = [4, null, null] });
        SimulationOptions options = StrikesOnly with { Horizon = 100_000, Rate = 1e-4 };
        double stated = (await Simulate(plan, options)).WeakestStrike.DetectableError.Value;

        SimulationResult[] results = await SimulateSeeds(Promising(plan, 1 + stated), options, 100);

        StrikeResult[] weakest = [.. results.Select(result => result.WeakestStrike)];
        double chance = plan.Catch.Chance;
        // Only strikes on one trajectory could be correlated.
        Assert.All(weakest, strike => Assert.Equal(0, strike.Staged));
        // Three standard errors of a share of 100, about 95% and about 90%.
        Assert.InRange(weakest.Count(strike => strike.Met.Low <= chance && chance <= strike.Met.High), 88, 100);
        Assert.InRange(weakest.Count(strike => !strike.Agrees), 81, 99);
    }

    [Fact]
    public async Task He_changes_no_delay_and_his_strikes_depend_on_neither_threads_nor_a_checkpoint()
    {
        using Scratch scratch = new();
        PlanOptions options = OptionsFor(TeamKind.Zones, Clock.Seconds, WatchKind.Departure);
        Plan plan = Planner.Solve(MapOn(Clock.Seconds), options with { Breakdowns = [new(1, 1500, 2000)] });
        SimulationOptions kept = Quick with { Checkpoint = scratch["checkpoint.bin"], Threads = 3 };

        SimulationResult result = await Simulate(plan, kept);
        byte[] whole = File.ReadAllBytes(kept.Checkpoint);
        File.WriteAllBytes(kept.Checkpoint, whole[..(whole.Length * 3 / 4)]);
        Plan reread = PlanFile.FromBytes(PlanFile.ToBytes(plan), "plan");
        SimulationResult resumed = await Simulate(reread, kept with { Resume = true, Threads = 1 });
        SimulationResult unwatched = await Simulate(WithoutCatch(plan), Quick);

        AssertAgrees(result);
        Assert.Equal([0, 1], result.Strikes.Where(strike => strike.IsWeakest).Select(strike => strike.Phase));
        Assert.Equal(ResultFile.ToBytes(plan, result), ResultFile.ToBytes(plan, resumed));
        Assert.Equal(unwatched.Sites, result.Sites.AsEnumerable());
        Assert.Equal(unwatched.Phases[2].Sites, result.Phases[2].Sites.AsEnumerable());
        await Assert.ThrowsAsync<InputException>(() => Simulate(Promising(plan, 0.5), kept with { Resume = true }));
    }

    [Theory]
    [InlineData(2, 5, 0.3, 0.83692)]
    [InlineData(0, 10, 0.5, 1.0 / 1024)]
    [InlineData(9, 10, 1, 0)]
    [InlineData(10, 10, 1, 1)]
    public void The_test_is_binomial(int met, int strikes, double chance, double pValue) =>
        Assert.Equal(pValue, StrikeTests.BinomialTail(met, strikes, chance), 1e-9);

    private static SiteMap MapOn(Clock clock) => Maps.Random(10, 5, clock, 1);

    private static PlanOptions OptionsFor(TeamKind? team, Clock clock, WatchKind watch) => Plans.Plain with
    {
        Kind = PatrolKind.Heading,
        Randomness = 0.8,
        Team = team,
        Robots = team is null ? 1 : 2,
        Watch = watch,
        Attack = clock == Clock.Steps ? 12 : 72,
    };

    private static Plan Guarded(TeamKind? team, Clock clock, WatchKind watch) =>
        Planner.Solve(MapOn(clock), OptionsFor(team, clock, watch));

    private static Plan Promising(Plan plan, double factor) =>
        plan with { Catch = plan.Catch with { Chance = factor * plan.Catch.Chance } };

    private static Plan WithoutCatch(Plan plan) => plan with
    {
        Catch = null,
        Phases = [.. plan.Phases.Select(phase => phase with { Plan = WithoutCatch(phase.Plan) })],
    };
}
