using DdrocSwarm.Formats;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>The actors draw misses and times, and the verdict tests the theory of them.</summary>
public class ConditionSimulationTests : ActorTests
{
    private static readonly RobotConditions Real = new()
    {
        Dwell = [0, 7, 2, 0.5, 4],
        Detection = [0.4, 1, 0.8, 0.6, 0.9],
        Jitter = 0.8,
    };

    private static readonly RobotConditions OnTime = Real with { Jitter = 0 };
    private static readonly SiteMap Ring = Maps.RandomOneWay(5, 0, Clock.Seconds, 1);
    private static readonly SiteMap Timed = Maps.Random(5, 2, Clock.Seconds, 1);
    private static readonly SimulationOptions Brief = new() { Replications = 40, Horizon = 40_000, Rate = 0.05 };

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Independent_robots_agree_with_the_theory(int robots) =>
        AssertAgrees(await Simulate(Walk(Timed, new() { Conditions = Real, Robots = robots }), Brief));

    [Fact]
    public async Task Robots_that_miss_agree_in_steps()
    {
        RobotConditions misses = new() { Detection = Real.Detection };
        Plan plan = Walk(Timed.WithClock(Clock.Steps), new() { Conditions = misses, Robots = 2 });
        AssertAgrees(await Simulate(plan, Brief with { Horizon = 5000, Rate = 0.3 }));
    }

    [Fact]
    public async Task Robots_in_step_that_dwell_and_miss_agree()
    {
        Patrol loop = Walks.Random(Ring).WithOffsets([0, 3, 11]);
        Plan plan = Planner.Evaluate(Ring, loop, Plans.Plain with { Conditions = OnTime, Robots = 3 });
        AssertAgrees(await Simulate(plan, Brief));
    }

    [Theory]
    [InlineData(1.0, 0.8)]
    [InlineData(0.9, 0)]
    public async Task Measurements_alone_catch_figures_without_the_jitter_or_the_misses(double chance, double jitter)
    {
        RobotConditions conditions = new() { Detection = [chance], Jitter = jitter };
        SimulationOptions options = Brief with { MeasureOnly = true };
        Plan unaware = Walk(Ring, new()) with { Conditions = conditions };

        Assert.True(CheckOf(await Simulate(unaware, options), CheckNames.Means).Failed > 0);
        AssertAgrees(await Simulate(Walk(Ring, new() { Conditions = conditions }), options));
    }

    [Fact]
    public void A_robot_starts_with_the_mean_time_left_of_a_random_instant()
    {
        const int Draws = 100_000;
        Plan plan = Walk(Ring, new() { Conditions = Real });
        ITeamModel team = TeamModel.For(plan);
        RandomStream random = new(1);
        double[] left = Vectors.Of(Draws, _ => team.SteadyStart(0, 0, 0, ref random).Remaining);

        IEnumerable<double> times = plan.Patrols[0].Moves.Select(move => move.Time);
        double variance = Ring.Links.Sum(link => Math.Pow(Real.Jitter * link.Time, 2));
        double expected = (times.Sum(time => time * time) + variance) / (2 * times.Sum());
        double mean = left.Average();
        double standardError = Math.Sqrt(left.Average(time => Math.Pow(time - mean, 2)) / Draws);
        Assert.InRange(mean, expected - 4 * standardError, expected + 4 * standardError);
    }

    [Fact]
    public async Task The_phases_after_a_breakdown_agree_too()
    {
        PlanOptions options = Plans.Plain with
        {
            Conditions = Real,
            Kind = PatrolKind.Reversible,
            Robots = 2,
            Team = TeamKind.Zones,
            Breakdowns = [new Breakdown(1, 10_000, 20_000)],
        };
        Plan plan = PlanFile.FromBytes(PlanFile.ToBytes(Planner.Solve(Timed, options)), "plan.json");

        SimulationResult result = await Simulate(plan, Brief);

        AssertAgrees(result);
        Assert.All(result.Phases, phase => Assert.NotEmpty(phase.Steady));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_intruder_is_missed_as_often_as_the_proof_says(int robots)
    {
        PlanOptions options = new() { Conditions = OnTime, Watch = WatchKind.Departure, Attack = 200, Robots = robots };
        Plan plan = Walk(Timed, options);

        SimulationResult result = await Simulate(plan, Brief);

        // The verdict's test is one-sided, and robots that never missed him would pass it.
        AssertAgrees(result);
        Estimate met = result.IntruderMet.Value;
        double fourErrors = met.High - met.Low;
        Assert.InRange(plan.Catch.Chance, met.Mean - fourErrors, met.Mean + fourErrors);
    }

    [Fact]
    public async Task A_timetable_that_jitter_breaks_is_not_tested()
    {
        Plan plan = Walk(Ring, new() { Conditions = Real, Team = TeamKind.Spaced, Robots = 2 });
        InputException error = await Assert.ThrowsAsync<InputException>(() => Simulate(plan, Brief));
        Assert.Contains("jitter", error.Cause);
    }

    [Fact]
    public void Conditions_make_a_plan_format_2_and_another_run()
    {
        Plan ideal = Walk(Ring, new() { Conditions = new() { Dwell = [0], Detection = [1] } });
        Assert.Equal(PlanFile.ToBytes(Walk(Ring, new())), PlanFile.ToBytes(ideal));
        RobotConditions[] singles = [new() { Dwell = [1] }, new() { Detection = [0.5] }, new() { Jitter = 0.1 }];
        foreach (RobotConditions one in singles)
        {
            Plan plan = ideal with { Conditions = one };
            Assert.Equal(2, PlanFile.FormatOf(plan));
            Assert.True(one.IsSameAs(PlanFile.FromBytes(PlanFile.ToBytes(plan), "plan.json").Conditions, sites: 5));
            Assert.NotEqual(RunFingerprint.Of(ideal), RunFingerprint.Of(plan));
        }
    }

    private static Plan Walk(SiteMap map, PlanOptions options) =>
        Planner.Evaluate(map, Walks.Random(map), options with { Compare = false });
}
