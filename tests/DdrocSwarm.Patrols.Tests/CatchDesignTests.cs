using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class CatchDesignTests
{
    private static readonly PlanOptions Greatest = new() { Catch = CatchTarget.Max, Compare = false, Bound = false };

    private static readonly PlanOptions Literature =
        Greatest with { Kind = PatrolKind.Directed, Watch = WatchKind.Arrival };

    [Theory]
    [InlineData(4, 4)]
    [InlineData(5, 7)]
    [InlineData(6, 2)]
    public void Without_memory_a_star_has_its_closed_form(int sites, int attack)
    {
        Plan plan = Planner.Solve(Maps.Star(sites), Literature with { Attack = attack });

        Near.Equal(1 - Math.Pow(1 - 1.0 / (sites - 1), attack / 2), plan.Catch.Chance, 1e-4);
        Assert.Equal(1, plan.Memory);
    }

    [Fact]
    public void In_one_step_a_complete_graph_has_its_closed_form()
    {
        Plan plan = Planner.Solve(MapGenerators.Complete(6), Literature with { Attack = 1 });

        Near.Equal(1.0 / 6, plan.Catch.Chance, 1e-4);
    }

    [Theory]
    [InlineData(Clock.Steps)]
    [InlineData(Clock.Seconds)]
    public void Where_a_lap_just_fits_the_chance_is_one(Clock clock)
    {
        // A lap of a tree takes each link once in each direction.
        SiteMap tree = Maps.Random(9, 0, clock, 4);

        Plan plan = Planner.Solve(tree, Greatest with { Attack = tree.Links.Sum(link => link.Time) });

        Assert.Equal(1, plan.Catch.Chance);
        Assert.Equal(PatrolKind.Memory, plan.Kind);
    }

    [Fact]
    public void Memory_pays_and_keeps_to_its_limit()
    {
        PlanOptions options = Greatest with { Attack = 7 };
        int?[] limits = [1, 2, null];

        Plan[] plans = [.. limits.Select(most => Solve(Maps.Path(5), options with { Memory = most }))];

        Assert.Equal([1, 2], plans[..2].Select(plan => plan.Memory));
        Assert.True(plans[1].Catch.Chance > plans[0].Catch.Chance + 0.03);
        Assert.True(plans[2].Catch.Chance >= plans[1].Catch.Chance * 0.999);
    }

    [Fact]
    public void A_chance_is_bought_with_delay_and_no_more_of_it_than_was_asked_for()
    {
        SiteMap map = Maps.Random(6, 1, Clock.Seconds, 1);
        PlanOptions options = Greatest with { Attack = Math.Round(0.8 * Lap(map)) };
        Plan best = Solve(map, options);
        double[] targets = [0, 0.5 * best.Catch.Chance, 0.9 * best.Catch.Chance];

        Plan[] plans = [.. targets.Select(target => Solve(map, options with { Catch = CatchTarget.AtLeast(target) }))];

        foreach ((Plan plan, double target) in plans.Zip(targets))
            Assert.InRange(plan.Catch.Chance, target, 1.02 * target);
        double[] delays = [.. plans.Append(best).Select(plan => plan.WorstCase)];
        Assert.Equal(delays.Order(), delays);
        Assert.True(delays[0] <= Lap(map) / 2 * (1 + 1e-9));
    }

    [Fact]
    public void On_one_way_links_with_attack_times_by_site_a_spared_site_is_still_visited()
    {
        SiteMap map = Maps.RandomOneWay(6, 9, Clock.Steps, 3);
        double?[] attack = [5, null, 6, 5, 7, 5];

        Plan plan = Solve(map, Greatest with { AttackTimes = attack });

        Assert.Equal(attack, plan.Catch.Attack);
        Assert.True(plan.Catch.Chance > 0.3 && double.IsFinite(plan.Delays[1]));
    }

    [Fact]
    public void A_waypoint_is_neither_attacked_nor_visited_without_need()
    {
        Ball ball = Ball.FromWeights([0, 1, 1, 1, 0], radius: 1);

        Plan plan = Solve(Maps.Star(5), Greatest with { Ball = ball, Attack = 6 });

        Assert.Equal([null, 6, 6, 6, null], plan.Catch.Attack.AsEnumerable());
        Assert.Equal(1, plan.Catch.Chance);
        Assert.DoesNotContain(4, plan.Patrols[0].States);
    }

    [Fact]
    public void Visit_shares_are_kept_exactly()
    {
        double[] shares = [0.3, 0.2, 0.2, 0.15, 0.15];
        PlanOptions options = Greatest with { Attack = 5, Visits = Visits.FromWeights(shares) };

        Plan plan = Solve(Maps.Random(5, 3, Clock.Steps, 2), options with { Catch = CatchTarget.AtLeast(0.2) });

        Patrol patrol = plan.Patrols[0];
        double[] stationary = [.. BruteForce.Stationary(patrol)];
        double ShareOf(int site) => stationary.Where((_, state) => patrol.States[state] == site).Sum();
        Near.Equal(shares, Enumerable.Range(0, 5).Select(ShareOf), 1e-7);
        Assert.True(plan.Catch.Chance >= 0.2);
    }

    [Fact]
    public void Shares_that_cost_much_of_the_chance_are_designed_for_and_not_patched_in()
    {
        // Even shares make the robot stay at each leaf. The Metropolis-Hastings chain keeps them too.
        PlanOptions options = Greatest with { Attack = 12, Visits = Visits.Uniform };
        Patrol metropolis = Walks.Metropolis(Maps.Star(5), shares: null, stay: 1);

        Plan plan = Solve(Maps.Star(5), options);

        Assert.True(plan.Catch.Chance > CatchByPaths.Least(metropolis, plan.Catch.Attack, WatchKind.Departure));
    }

    [Fact]
    public void A_floor_on_randomness_is_kept_when_it_is_given()
    {
        SiteMap map = MapGenerators.Complete(4);

        Plan plan = Solve(map, Greatest with { Attack = 4, Randomness = 0.6, Memory = 2 });

        Patrol patrol = plan.Patrols[0];
        foreach (IGrouping<int, Move> row in patrol.Moves.GroupBy(move => move.From))
        {
            foreach (int next in Enumerable.Range(0, 4).Where(site => site != patrol.States[row.Key]))
            {
                double way = row.Where(move => patrol.States[move.To] == next).Sum(move => move.Probability);
                Assert.True(way > 0.6 / 3 - 1e-9);
            }
        }
    }

    [Fact]
    public void A_site_too_far_for_any_patrol_is_named_with_the_fleet_that_would_do()
    {
        PlanOptions options = new() { Attack = 4, Catch = CatchTarget.AtLeast(0.9), Bound = false };

        Plan plan = Solve(Maps.Path(6), options);

        Assert.Equal(0, plan.Catch.Chance);
        Assert.Contains("leaves 's0' needs 5 steps to reach 's5'", plan.Catch.Shortfall.Cause);
        // A path of three sites takes 4 to lap.
        Assert.Contains("--robots 2 --team zones", plan.Catch.Shortfall.Remedy);
    }

    [Fact]
    public void A_chance_out_of_reach_gives_the_greatest_there_is()
    {
        PlanOptions options = Literature with { Attack = 4, Catch = CatchTarget.AtLeast(0.95) };

        Plan plan = Solve(Maps.Star(5), options);

        Near.Equal(1 - 0.75 * 0.75, plan.Catch.Chance, 1e-4);
        Assert.Contains("0.437, not 0.95", plan.Catch.Shortfall.Cause);
        // 0.5625 to the fifth is still above 0.05.
        Assert.Contains("--robots 6 --team shared", plan.Catch.Shortfall.Remedy);
    }

    [Fact]
    public void Robots_that_share_a_chain_each_reach_their_part_of_the_chance()
    {
        PlanOptions options = Greatest with { Attack = 6, Robots = 2, Team = TeamKind.Shared };

        Plan plan = Solve(Maps.Star(5), options with { Catch = CatchTarget.AtLeast(0.51) });

        Assert.InRange(CatchByPaths.Least(plan.Patrols[0], plan.Catch.Attack, WatchKind.Departure), 0.3, 0.31);
    }

    [Fact]
    public void Zones_are_cut_by_the_attack_times()
    {
        // Only a zone of the first two sites can be lapped in 2, and the other five then take 8.
        double?[] attack = [2, 2, 8, 8, 8, 8, 8];

        Plan plan = Solve(Maps.Path(7), Greatest with { AttackTimes = attack, Robots = 2, Team = TeamKind.Zones });

        Assert.Equal([0, 0, 1, 1, 1, 1, 1], plan.Zones.AsEnumerable());
        Assert.Equal(1, plan.Catch.Chance);
    }

    [Fact]
    public void The_threads_do_not_change_the_plan()
    {
        SiteMap map = Maps.Random(5, 1, Clock.Steps, 1);
        PlanOptions options = Greatest with { Attack = 5 };

        Plan[] plans = [Solve(map, options with { Threads = 1 }), Solve(map, options with { Threads = 3 })];

        Assert.Equal(plans[0].Patrols[0].Moves.AsEnumerable(), plans[1].Patrols[0].Moves);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_interrupted_design_keeps_its_best_patrol_with_a_proved_chance(bool withShares)
    {
        Visits visits = withShares ? Visits.FromWeights([6, 1, 1, 1, 1, 1]) : null;
        PlanOptions options = Greatest with { Attack = 9, Visits = visits, Threads = 1 };
        using CancellationTokenSource stop = new();
        SynchronousProgress<PlanProgress> progress = new(report =>
        {
            if (report.Status?.Chance > 0.3)
                stop.Cancel();
        });

        Plan plan = Assert.Throws<PlanInterruptedException>(
            () => Planner.Solve(Maps.Star(6), options, progress, stop.Token)).SoFar;

        Assert.Equal(PlanStatus.Stopped, plan.Status);
        Assert.True(plan.Catch.Chance > 0.2);
        AssertProved(plan);
    }

    [Fact]
    public void Options_that_cannot_work_together_are_refused_with_the_reason()
    {
        SiteMap map = Maps.Random(4, 1, Clock.Seconds, 1);
        PlanOptions timed = Greatest with { Attack = 30 };
        (PlanOptions Options, string Says)[] cases =
        [
            (Greatest, "--attack"),
            (timed with { Kind = PatrolKind.Reversible }, "not convex"),
            (timed with { Kind = PatrolKind.Heading, Memory = 2 }, "no memory"),
            (timed with { Watch = WatchKind.Arrival, Robots = 2, Team = TeamKind.Shared }, "never all arrive"),
            (Greatest with { AttackTimes = [null, null, null, null] }, "no target"),
            (Greatest with { AttackTimes = [1, 2, -3, 4] }, "'s2'"),
        ];

        foreach ((PlanOptions options, string says) in cases)
            Assert.Contains(says, Assert.Throws<InputException>(() => Planner.Solve(map, options)).Message);
    }

    private static double Lap(SiteMap map) =>
        new Tours(map, Numerics.ComputeThreadPool.Serial).Reference(1, Numerics.ComputeThreadPool.Serial).Length;

    private static Plan Solve(SiteMap map, PlanOptions options)
    {
        Plan plan = Planner.Solve(map, options);
        if (plan.Robots == 1)
            AssertProved(plan);
        return plan;
    }

    private static void AssertProved(Plan plan)
    {
        double truth = CatchByPaths.Least(plan.Patrols[0], plan.Catch.Attack, plan.Catch.Watch);
        Assert.InRange(plan.Catch.Chance, 0.99 * truth, truth + 1e-12);
    }
}
