using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Robots that keep fixed offsets on loops.</summary>
public class SpacedSimulationTests : ActorTests
{
    private static readonly PlanOptions Spaced = Plans.Plain with { Team = TeamKind.Spaced };
    private static readonly SimulationOptions Quick = new() { Replications = 64 };

    // Gaps of 3 and 9 give (9 + 81) / 24 in seconds. Two independent robots would give 4.
    [Theory]
    [InlineData(Clock.Seconds, 3.75)]
    [InlineData(Clock.Steps, 3.25)]
    public async Task Two_robots_keep_their_offsets_on_a_ring(Clock clock, double delay)
    {
        SimulationResult result = await Simulate(RingWithOffsets(clock, [0, 3], delay), Quick with { Rate = 1 });

        AssertAgrees(result);
        Near.Equal(delay, result.Adversaries[0].Measured.Value.Mean, 0.01);
        Near.Equal(9, result.Idleness.Maximum, 1e-9);
    }

    [Fact]
    public async Task Offsets_that_do_not_give_the_claimed_delays_are_caught_by_measurement()
    {
        Plan plan = RingWithOffsets(Clock.Seconds, [0, 4], 3);

        SimulationResult result = await Simulate(plan, Quick with { MeasureOnly = true });

        Assert.Equal(2, CheckOf(result, CheckNames.Means).Failed);
    }

    [Theory]
    [InlineData(Clock.Steps)]
    [InlineData(Clock.Seconds)]
    public async Task After_each_breakdown_and_return_the_robots_fall_into_step_again(Clock clock)
    {
        PlanOptions options = Spaced with { Robots = 4, Breakdowns = [new(1, 1000, 5000), new(3, 3000, 7000)] };
        Plan plan = Planner.Solve(Maps.Random(12, 4, clock, 2), options);

        SimulationResult result = await Simulate(plan, Quick with { Rate = 0.5 });

        AssertAgrees(result);
        Assert.All(result.Phases, phase => Assert.InRange(phase.DetectableError.Value, 0, 0.03));
        Plan reread = PlanFile.FromBytes(PlanFile.ToBytes(plan), "plan");
        SimulationResult again = await Simulate(reread, Quick with { Rate = 0.5, Threads = 1 });
        Assert.Equal(ResultFile.ToBytes(plan, result), ResultFile.ToBytes(plan, again));
    }

    [Fact]
    public async Task A_robot_on_an_unchanged_loop_moves_to_its_new_offset()
    {
        PlanOptions options = Spaced with { Robots = 3, Breakdowns = [new(0, 500, null)] };
        Plan plan = Planner.Solve(Maps.OneWayRing(12).WithClock(Clock.Seconds), options);

        SimulationResult result = await Simulate(plan, Quick with { Rate = 1 });

        AssertAgrees(result);
        Near.Equal([2, 3], result.Phases.Select(phase => phase.Steady[0].Measured.Value.Mean), 0.01);
    }

    [Fact]
    public async Task A_waypoint_that_no_robot_visits_is_left_out_and_may_get_no_incidents()
    {
        PlanOptions options = Spaced with
        {
            Robots = 2,
            Ball = Ball.FromWeights([1, 1, 1, 1, 0], 1),
            Breakdowns = [new(0, 500, null)],
        };
        Plan plan = Planner.Solve(Maps.Path(5).WithClock(Clock.Seconds), options);
        Adversary[] all = [Adversary.Worst, Adversary.Switching, Adversary.Adaptive];
        Adversary atWaypoint = Adversary.FromWeights("mine", [1, 0, 0, 0, 1]);

        SimulationResult result = await Simulate(plan, Quick with { Adversaries = [.. all] });

        AssertAgrees(result);
        Assert.Equal(double.PositiveInfinity, plan.Delays[4]);
        Assert.Equal(0, result.Sites[4].Incidents);
        InputException refusal = await Assert.ThrowsAsync<InputException>(
            () => Simulate(plan, Quick with { Adversaries = [atWaypoint] }));
        Assert.Contains("'s4', where no robot goes", refusal.Cause);
    }

    private static Plan RingWithOffsets(Clock clock, double[] offsets, double claimedDelay)
    {
        Plan solo = Plans.Ring(12, clock: clock);
        Patrol loop = solo.Patrols[0].WithOffsets([.. offsets]);
        return new Plan(solo.Map, solo.Ball, [loop], [.. Enumerable.Repeat(claimedDelay, 12)], PlanStatus.Evaluated);
    }
}
