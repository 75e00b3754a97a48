using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Event-driven worlds against what is known exactly.</summary>
public class EventTheoryTests : EventTests
{
    [Theory]
    [InlineData(Clock.Steps, 1)]
    [InlineData(Clock.Seconds, 1)]
    [InlineData(Clock.Seconds, 3)]
    public async Task With_nothing_to_react_to_the_plan_has_its_own_delays(Clock clock, int robots)
    {
        Plan plan = Plans.RandomWalk(Maps.Random(8, 4, clock, seed: 1), robots);
        MeasuredPatrol measured = await Measure(plan, PlanAlone);
        AssertMeasures(plan.NominalDelay, measured.NominalDelay);
        AssertMeasures(plan.WorstCase, measured.WorstCase, precision: 0.08);
    }

    [Fact]
    public async Task A_plan_for_real_robots_has_its_own_delays_too()
    {
        SiteMap map = Maps.Random(8, 4, Clock.Seconds, seed: 2);
        RobotConditions conditions = new() { Dwell = [0, 1, 2, 3, 4, 5, 6, 7], Detection = [0.7], Jitter = 0.8 };
        Plan plan = Planner.Solve(map, Plans.Plain with { Kind = PatrolKind.Reversible, Conditions = conditions });
        AssertMeasures(plan.NominalDelay, (await Measure(plan, PlanAlone)).NominalDelay);
    }

    [Fact]
    public async Task A_spaced_team_without_jitter_never_waits_and_halves_its_spacing()
    {
        CompareOptions options = PlanAlone with { Replications = 4, Horizon = 1200, MessageDelay = 25 };
        MeasuredPatrol measured = await Measure(Team(TeamKind.Spaced, 4), options);
        Near.Equal(15, measured.WorstCase.Mean, 1e-9);
        Near.Equal(30, measured.Idleness.Value.Mean, 1e-9);
        Assert.Equal(0, measured.Waiting.Mean);
    }

    // A lap has mean L and variance V, and a site waits a geometric number of laps for a visit that finds.
    [Theory]
    [InlineData(0.5, 0.7)]
    [InlineData(0.6, 1)]
    [InlineData(1.5, 1)]
    public async Task A_loop_with_dwell_misses_and_jitter_has_its_closed_form(double jitter, double detection)
    {
        RobotConditions conditions = new() { Dwell = [0.25], Detection = [detection], Jitter = jitter };
        const double Lap = 4 * 1.25;
        double variance = 4 * jitter * jitter;
        double delay = (Lap + variance / Lap) / 2 + (1 / detection - 1) * Lap;

        Plan loop = Plans.Ring(4, clock: Clock.Seconds);
        MeasuredPatrol measured = await Measure(loop, PlanAlone with { Conditions = conditions });
        AssertMeasures(delay, measured.NominalDelay);
        AssertMeasures(Lap, measured.Idleness.Value);
    }

    [Theory]
    [InlineData(119, 0)]
    [InlineData(120, 1)]
    public async Task The_conscientious_rule_on_a_ring_is_the_tour(double attack, double chance)
    {
        CompareOptions options = PlanAlone with
        {
            Rules = [PatrolRule.Conscientious],
            Attack = [.. Enumerable.Repeat<double?>(attack, Ring.Count)],
            Replications = 8,
            Horizon = 1200,
        };
        MeasuredPatrol measured = await Measure(Plans.RandomWalk(Ring), options);
        Near.Equal(60, measured.WorstCase.Mean, 1e-9);
        Assert.Equal(chance, measured.IntruderMet.Value.Mean);
        Assert.True(measured.IntruderMet.Value.Low < measured.IntruderMet.Value.High);
    }

    // Once the robot has set out for another site, only its next move can meet him. Most strikes are equally good, so
    // judging him on the replications that he watched would give too low a chance.
    [Fact]
    public async Task The_learning_intruder_is_met_on_a_complete_graph_as_often_as_chance_has_it()
    {
        CompareOptions options = PlanAlone with { Attack = [.. Enumerable.Repeat<double?>(2, 5)] };
        MeasuredPatrol measured = await Measure(Plans.RandomWalk(MapGenerators.Complete(5)), options);
        AssertMeasures(0.25, measured.IntruderMet.Value, precision: 0.15);
    }

    [Theory]
    [InlineData(3, 0, 0.1 * 1.9952623149688795)]
    [InlineData(30, 0, 1)]
    [InlineData(0, 1, 0.1 * 8 / 15)]
    [InlineData(30, 3, 2.0 / 15)]
    public void Sebs_scores_a_neighbour_as_its_authors_do(double gain, int heading, double score) =>
        Near.Equal(score, Math.Exp(SebsRule.LogScore(gain, gainScale: 10, heading, robots: 4)), 1e-12);

    // With equal sites the plain worst case of the means errs high, and with slightly unequal ones a split errs low.
    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    [InlineData(0.5)]
    public void The_interval_of_a_worst_case_covers_the_truth(double spread)
    {
        const int Runs = 1000;
        double[] truth = Vectors.Of(20, site => 10 + spread * site);
        Ball ball = Ball.FromWorst(truth.Length, 4);
        double worstCase = truth[^4..].Average();
        RandomStream random = new(seed: 1);
        int covered = 0;
        for (int run = 0; run < Runs; run++)
        {
            double[][] delays = [.. Enumerable.Range(0, 32).Select(_ => Array.ConvertAll(truth, Measured))];
            Estimate estimate = WorstCaseEstimator.Of(delays, ball);
            covered += estimate.Low <= worstCase && worstCase <= estimate.High ? 1 : 0;
        }
        // Three standard errors under 95%.
        Assert.InRange(covered, 929, Runs);

        double Measured(double mean) => mean + 2 * random.NextDouble() - 1;
    }
}
