using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Plans that are false in ways which once passed.</summary>
public class EditedPlanTests : ActorTests
{
    private static readonly SimulationOptions Short = new() { Replications = 4, Horizon = 2000 };
    private static readonly SimulationOptions Measuring = new() { Replications = 64, MeasureOnly = true };
    private static readonly SiteMap Timed = Maps.Random(6, 2, Clock.Seconds, 1);

    [Theory]
    [InlineData(Clock.Seconds, 1, 0)]
    [InlineData(Clock.Steps, 2, 0)]
    [InlineData(Clock.Seconds, 2, DelayDistribution.MeanError)]
    public async Task A_plan_cannot_set_its_own_tolerance(Clock clock, int robots, double allowance)
    {
        Plan honest = Plans.RandomWalk(Timed.WithClock(clock), robots);
        Plan lying = Plans.Claiming(honest, _ => 0.85) with { DelayError = 0.2 };

        SimulationResult result = await Simulate(lying, Measuring with { Horizon = 20_000 });

        Assert.Equal(2, CheckOf(result, CheckNames.Means).Failed);
        Assert.Equal(allowance, result.Allowance);
        Assert.Equal(allowance, honest.DelayError);
        Assert.Contains(result.Notes, note => note.Contains("states an error of 20%"));
        Assert.Equal(allowance > 0, VerdictText.Strength(result).Any(line => line.Contains("an error of 0.2%")));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(0.2, true)]
    public async Task A_run_that_tests_no_mean_is_inconclusive(double factor, bool refuted)
    {
        Plan plan = Plans.Claiming(Plans.Reversible(), _ => factor);

        SimulationResult result = await Simulate(plan, new() { Replications = 2, Horizon = 10, Rate = 0.001 });

        Assert.True(result.Inconclusive);
        Assert.False(result.Agrees);
        Assert.Null(result.DetectableError);
        Assert.Equal(refuted, result.HasFailures);
        Assert.All(result.Adversaries, adversary => Assert.False(adversary.Agrees));
    }

    [Fact]
    public async Task Moves_quicker_than_their_links_are_caught_though_the_delays_fit_them()
    {
        Patrol walk = Walks.Random(Timed);
        Patrol quick = Patrol.FromMoves(walk.States, walk.Moves.Select(move => move with { Time = move.Time / 2 }));

        SimulationResult result = await Simulate(Planner.Evaluate(Timed, quick, Plans.Plain), Short);

        AssertOnlyClaimsFail(result, "but the link takes");
    }

    [Fact]
    public async Task An_adversary_that_is_not_the_worst_is_caught()
    {
        Plan plan = Plans.RandomWalk(Timed);

        AssertOnlyClaimsFail(await Simulate(plan with { Adversary = plan.Ball.Nominal }, Short), "not the worst");
    }

    [Fact]
    public async Task A_worst_case_that_the_delays_do_not_give_is_caught() =>
        AssertOnlyClaimsFail(await Simulate(Plans.Ring(10) with { WorstCase = 4 }, Short), "its own delays give 4.5");

    [Fact]
    public async Task A_saddle_point_outside_the_ball_is_caught()
    {
        Plan plan = Planner.Solve(Maps.Path(4), Plans.Plain with { Ball = Ball.FromRadius(4, 1) });

        AssertOnlyClaimsFail(await Simulate(plan with { Saddle = [0.7, 0.1, 0.1, 0.1] }, Short), "saddle point");
    }

    [Fact]
    public async Task Optimal_needs_a_bound() => AssertOnlyClaimsFail(
        await Simulate(Plans.Ring(5) with { Status = PlanStatus.Optimal }, Short), "no lower bound");

    [Theory]
    [InlineData(TeamKind.Zones)]
    [InlineData(TeamKind.Shared)]
    public async Task Inflated_claims_do_not_make_a_phase_too_short_to_test(TeamKind team)
    {
        Plan plan = WithSecondPhaseClaiming(team, _ => 60);

        SimulationResult result = await Simulate(plan, Measuring);

        Assert.Equal([false, false], result.Phases[1].Steady.Select(adversary => adversary.Agrees));
        Assert.All(result.Phases[2].Steady, adversary => Assert.True(adversary.Agrees));
    }

    [Fact]
    public async Task The_sites_of_a_later_phase_are_tested()
    {
        Plan plan = WithSecondPhaseClaiming(TeamKind.Zones, site => site == 3 ? 1.2 : 1);

        SimulationResult result = await Simulate(plan, Measuring with { Adversaries = [Adversary.Nominal] });

        Assert.Equal([true, true, true, false, true, true], result.Phases[1].Sites.Select(site => site.Agrees.Value));
        Assert.Contains("for phase 2", CheckOf(result, CheckNames.Sites).Worst);
    }

    [Theory]
    [InlineData(80, Clock.Steps, 0.5)]
    [InlineData(3, Clock.Seconds, 0.98)]
    public async Task An_error_that_the_measurements_say_they_would_miss_is_caught_from_the_chains(
        int robots, Clock clock, double factor)
    {
        Plan plan = Plans.Claiming(Plans.Ring(9, robots, clock), _ => factor);

        SimulationResult result = await Simulate(plan, new SimulationOptions { Replications = 64, Horizon = 200 });

        Assert.True(result.DetectableError > 1 - factor);
        Assert.True(result.RecomputedWithin < 1 - factor);
        Assert.Equal(9, CheckOf(result, CheckNames.Recomputed).Failed);
    }

    [Fact]
    public async Task A_last_phase_with_no_robot_is_refused()
    {
        Plan plan = Plans.Ring(4) with { Phases = [new Phase(100, [], null)] };

        Assert.Contains("last phase", (await Assert.ThrowsAsync<InputException>(() => Simulate(plan, Short))).Cause);
    }

    private static Plan WithSecondPhaseClaiming(TeamKind team, Func<int, double> factor)
    {
        PlanOptions options = Plans.Plain with { Robots = 3, Team = team, Breakdowns = [new(1, 1000, 4000)] };
        Plan plan = Planner.Solve(Timed, options);
        Phase second = plan.Phases[0] with { Plan = Plans.Claiming(plan.Phases[0].Plan, factor) };
        return plan with { Phases = plan.Phases.SetItem(0, second) };
    }

    private static void AssertOnlyClaimsFail(SimulationResult result, string complaint)
    {
        Check failed = Assert.Single(result.Checks, check => check.Failed > 0);
        Assert.Equal(CheckNames.Claims, failed.Name);
        Assert.Contains(complaint, failed.Worst);
    }
}
