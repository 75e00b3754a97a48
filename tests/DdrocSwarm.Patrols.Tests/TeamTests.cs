using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class TeamTests
{
    private static readonly PlanOptions Zones = new() { Team = TeamKind.Zones, Compare = false };

    public static TheoryData<PatrolKind, int> Cuts => TheoryRows.Of(
        from kind in Enum.GetValues<PatrolKind>() from robots in new[] { 2, 5, 14 } select (kind, robots));

    private static double[] Delays(Patrol patrol, int sites, Clock clock, double exactWork = 1e12) =>
        new IndependentTeam([patrol], sites, clock, RobotConditions.Ideal, default)
            .Delays(exactWork, ComputeThreadPool.Serial).Delays;

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    [InlineData(300)]
    public void In_steps_a_shared_chains_delays_are_exact_and_the_transform_is_within_its_error(int robots)
    {
        Patrol patrol = Maps.RandomChain(Maps.Random(40, 10, Clock.Steps, robots), 2, robots).WithRobots(robots);
        double[] expected = Vectors.Of(40, site => BruteForce.Survival([patrol], site).Sum());
        double[] exact = Delays(patrol, 40, Clock.Steps);
        double[] transformed = Delays(patrol, 40, Clock.Steps, exactWork: 0);
        for (int site = 0; site < 40; site++)
        {
            Near.Equal(expected[site], exact[site], 1e-9);
            if (expected[site] > 5)
                Near.Equal(expected[site], transformed[site], DelayDistribution.MeanError);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(16)]
    [InlineData(10_000)]
    public void In_seconds_the_delays_are_within_the_stated_error(int robots)
    {
        SiteMap map = Maps.Random(9, 3, Clock.Seconds, 5);
        map = map.WithLinks(map.Links.Select(link => link with { Time = Math.Ceiling(link.Time) }));
        Patrol heading = Planner.Solve(map, new PlanOptions { Compare = false }).Patrols[0];
        Patrol tour = new Tours(map, ComputeThreadPool.Serial).Find(new RandomStream(1), 100, default).ToPatrol();
        foreach (Patrol patrol in new[] { Maps.RandomChain(map, 1, 1), heading, tour })
        {
            double[] delays = Delays(patrol.WithRobots(robots), 9, Clock.Seconds);
            for (int site = 0; site < 9; site++)
            {
                // With whole times one robot's chance of missing is straight between whole seconds,
                // so its power integrates exactly.
                double[] missed = [1, .. BruteForce.Survival([BruteForce.InUnitSteps(patrol, 9)], site)];
                double exact = missed.Zip(missed.Skip(1), MeanPowerBetween).Sum();
                Near.Equal(exact, delays[site], DelayDistribution.MeanError);
            }
        }

        double MeanPowerBetween(double a, double b) => a - b < 1e-12
            ? Math.Pow(a, robots)
            : (Math.Pow(a, robots + 1) - Math.Pow(b, robots + 1)) / (a - b) / (robots + 1);
    }

    [Fact]
    public void Independent_robots_on_a_ring_wait_a_lap_over_one_more_than_their_number()
    {
        double[] delays = Delays(Walks.Random(Maps.OneWayRing(20)).WithRobots(3), 20, Clock.Seconds);
        Assert.All(delays, delay => Near.Equal(20 / 4.0, delay, DelayDistribution.MeanError));
    }

    [Theory]
    [InlineData(Clock.Steps, 1)]
    [InlineData(Clock.Steps, 0)]
    [InlineData(Clock.Seconds, 0)]
    public void The_distribution_of_the_delay_is_within_its_own_error_estimate(Clock clock, double exact)
    {
        Patrol chain = Maps.RandomChain(Maps.Random(12, 4, Clock.Steps, 1), 1, 1);
        foreach (Patrol patrol in new[] { chain, Walks.Random(Maps.OneWayRing(12)) })
        {
            IndependentTeam team = new([patrol], 12, clock, RobotConditions.Ideal, default);
            DelayDistribution distribution = team.Distribution([3], exact * 1e12, ComputeThreadPool.Serial);
            double[] missed = [1, .. BruteForce.Survival([patrol], 3)];
            foreach ((int k, double chance) in distribution.AtLeast[0].Index())
            {
                double edge = DelayGrid.Edge(distribution.FirstBin + k, clock);
                double before = missed.ElementAtOrDefault((int)edge);
                double after = missed.ElementAtOrDefault((int)edge + 1);
                Assert.Equal(double.Lerp(before, after, edge % 1), chance, distribution.Error?[0][k] ?? 1e-11);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cuts))]
    public void Zones_are_connected_and_disjoint_and_claim_no_lower_bound(PatrolKind kind, int robots)
    {
        SiteMap map = Maps.Random(14, 5, Clock.Steps, 3);
        Plan plan = Planner.Solve(map, Zones with { Kind = kind, Robots = robots });
        BruteForce.AssertSound(plan);
        Assert.Equal((robots, PlanStatus.Local, null), (plan.Patrols.Length, plan.Status, plan.LowerBound));
        for (int zone = 0; zone < robots; zone++)
        {
            IEnumerable<int> owned = Enumerable.Range(0, 14).Where(site => plan.Zones[site] == zone);
            Assert.Equal(owned, plan.Patrols[zone].States.Distinct().Order());
        }
        if (kind == PatrolKind.Reversible)
            Near.Equal(plan.WorstCase, plan.CutBound.Value, 1e-6);
        if (robots == 14)
            Assert.Equal(0, plan.WorstCase);
    }

    [Theory]
    [InlineData(PatrolKind.Heading, 3, 1.0)]
    [InlineData(PatrolKind.Directed, 3, 1.0)]
    [InlineData(PatrolKind.Heading, 12, null)]
    public void On_one_way_links_zones_share_through_sites(PatrolKind kind, int robots, double? stay)
    {
        SiteMap map = Maps.RandomOneWay(12, 3, Clock.Steps, 2);
        Plan plan = Planner.Solve(map, Zones with { Kind = kind, Robots = robots, Stay = stay });
        BruteForce.AssertSound(plan, stay);
        Assert.True(plan.Patrols.Sum(patrol => patrol.States.Distinct().Count()) > 12);
    }

    [Fact]
    public void The_cut_of_a_path_is_the_best_for_the_ball_and_not_the_middle()
    {
        SiteMap map = Maps.Path(12);
        Ball ball = Ball.FromWeights(Vectors.Of(12, site => site < 3 ? 30 : 1), 0.5);
        double[] byCut = [.. Enumerable.Range(1, 11).Select(WorstCaseWhenCutAt)];
        Near.Equal(byCut.Min(), Planner.Solve(map, Zones with { Robots = 2, Ball = ball }).WorstCase, 1e-5);
        Assert.True(byCut[5] > 1.2 * byCut.Min());

        double WorstCaseWhenCutAt(int cut)
        {
            int[] sites = [.. Enumerable.Range(0, 12)];
            Zone ZoneOf(int[] owned) => Zone.Around(map, owned, Visits.Uniform.SharesOn(map), mayStand: true);
            Zone[] zones = [ZoneOf(sites[..cut]), ZoneOf(sites[cut..])];
            return ReversibleDesign.Solve(zones, ball, Zones, ComputeThreadPool.Serial, Design.Silent).Bounds.Upper;
        }
    }

    [Fact]
    public void Auto_takes_the_better_team_and_shows_the_other_beside_the_spaced_tour()
    {
        Plan corridor = Planner.Solve(Maps.Path(16), new PlanOptions { Robots = 4 });
        Assert.Equal(TeamKind.Zones, corridor.Team);
        Assert.True(WorstCaseOf("one shared chain", corridor) > corridor.WorstCase);

        Plan star = Planner.Solve(Maps.Star(16), new PlanOptions { Robots = 3 });
        Assert.Equal(TeamKind.Shared, star.Team);
        Assert.True(WorstCaseOf("a zone each", star) > star.WorstCase);

        // Ten sites among three robots leave gaps of 3, 3 and 4 steps.
        Plan ring = Planner.Solve(MapGenerators.Ring(10), new PlanOptions { Robots = 3 });
        Near.Equal((3 + 3 + 6) / 10.0, WorstCaseOf("fixed tour, evenly spaced", ring), 1e-12);

        static double WorstCaseOf(string name, Plan plan) => plan.Baselines.Single(row => row.Name == name).WorstCase;
    }

    [Fact]
    public void More_robots_than_sites_double_up_as_guards()
    {
        Plan plan = Planner.Solve(Maps.Path(3), new PlanOptions { Robots = 5 });
        Assert.Equal([2, 2, 1], plan.Patrols.Select(patrol => patrol.Robots));
        Assert.Equal(0, plan.WorstCase);
    }

    [Fact]
    public void Breakdowns_give_each_phase_a_plan_for_the_robots_left()
    {
        PlanOptions options = Zones with { Robots = 3, Breakdowns = [new(1, 100, 300), new(0, 200, null)] };
        Plan plan = Planner.Solve(MapGenerators.Grid(3, 4), options);
        Assert.Equal([100, 200, 300], plan.Phases.Select(phase => phase.Start));
        Assert.Equal(["0,2", "2", "1,2"], plan.Phases.Select(phase => string.Join(',', phase.Robots.Order())));
        Assert.All(plan.Phases, phase => Assert.Equal(phase.Robots.Length, phase.Plan.Robots));
    }

    [Fact]
    public void A_breakdown_that_leaves_no_robot_for_ever_is_refused()
    {
        PlanOptions options = Zones with { Breakdowns = [new(0, 5, null)] };
        Assert.Contains("for good", Assert.Throws<InputException>(() => Planner.Solve(Maps.Path(3), options)).Cause);
    }
}
