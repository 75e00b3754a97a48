using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;
using MathNet.Numerics.Statistics;

namespace DdrocSwarm.Patrols.Tests;

public class ComparisonTests
{
    [Theory]
    [InlineData(Clock.Steps, 25)]
    [InlineData(Clock.Seconds, 140)]
    public void The_intruders_chance_matches_simulated_attacks(Clock clock, double attack)
    {
        SiteMap map = Maps.Random(7, 4, clock, 2);
        Patrol patrol = Maps.RandomChain(map, 1, 3);
        Intruder intruder = WatchingIntruder.Against([patrol], 7, clock, attack, ComputeThreadPool.Serial);
        AliasTable table = AliasTable.Of(patrol);
        RandomStream random = new(1);
        const int Attacks = 20_000;
        double error = 4 * Math.Sqrt(intruder.Chance * (1 - intruder.Chance) / Attacks);
        Assert.InRange(intruder.Chance, 0.1, 0.9);
        Assert.Equal(intruder.Chance, Simulated(intruder.RobotAt, intruder.Site), error);
        Assert.All(from state in Enumerable.Range(0, 7) from site in Enumerable.Range(0, 7) select Simulated(state, site),
            chance => Assert.True(chance > intruder.Chance - error));

        double Simulated(int start, int site) => Enumerable.Range(0, Attacks).Average(_ =>
        {
            (int state, double time) = (start, 0);
            do
            {
                Move move = patrol.Moves[table.Pick(state, random.NextBits())];
                (state, time) = (move.To, time + move.Time);
            }
            while (state != site && time <= attack);
            return time <= attack ? 1 : 0;
        });
    }

    [Fact]
    public void The_intruders_chance_has_its_closed_forms()
    {
        // On a complete graph he strikes as the robot is there, and each later step then finds him with chance 1/4.
        Patrol walk = Walks.Random(MapGenerators.Complete(5)), tour = Walks.Random(Maps.OneWayRing(5));
        Near.Equal(1 - Math.Pow(0.75, 5), Chance(walk, 6), 1e-12);
        Near.Equal(1 - Math.Pow(0.75, 15), Chance(walk.WithRobots(3), 6.9), 1e-12);
        Assert.Equal((0, 1), (Chance(tour, 4), Chance(tour, 5)));

        static double Chance(Patrol patrol, double attack) => WatchingIntruder.Against([patrol], 5, Clock.Steps, attack, ComputeThreadPool.Serial).Chance;
    }

    [Fact]
    public void A_design_beats_the_baselines_that_keep_its_rules()
    {
        SiteMap map = Maps.Random(20, 8, Clock.Steps, 6);
        Plan plan = Planner.Solve(map, new PlanOptions { Ball = Ball.FromWorst(20, 2) });
        Dictionary<string, Baseline> others = plan.Baselines.ToDictionary(other => other.Name);
        Near.Equal(plan.Ball.WorstCase(BruteForce.Delays(Walks.Random(map), 20, Clock.Steps)), others["random walk"].WorstCase, 1e-9);
        Near.Equal(Weights.Uniform(20), BruteForce.Stationary(Walks.Metropolis(map, null, 1)), 1e-10);
        Assert.True(others["Metropolis-Hastings"].WorstCase > plan.WorstCase && others["SOC design"].WorstCase > plan.WorstCase);
        Assert.True(others["SOC design"].Nominal < plan.NominalDelay);
        Assert.All(plan.Baselines, other => Assert.Equal(plan.WorstCase, other.Intruder.Attack));
    }

    [Fact]
    public void The_papers_tables_are_reproduced_within_the_spread_between_graphs()
    {
        foreach (IGrouping<int, Reproduction> size in Enumerable.Range(1, 6)
            .SelectMany(seed => Reproduction.OfPaper(new PlanOptions { Seed = seed }, null, default)).GroupBy(table => table.Sites))
        {
            Assert.All(size, table => Assert.True(table.EachDesignWinsItsRow));
            // Five graphs say little of their own spread, so thirty are pooled. The paper's mean of five is then the uncertain one.
            Assert.All(from row in Enumerable.Range(0, 4) from design in Enumerable.Range(0, 4) select (row, design), cell =>
            {
                double[] values = [.. size.SelectMany(table => table.Graphs).Select(graph => graph.Cell(cell.row, cell.design))];
                Assert.Equal(size.First().Published[cell.row][cell.design], values.Average(), 3 * values.StandardDeviation() * Math.Sqrt(1.0 / 5 + 1.0 / 30));
            });
        }
    }

    [Fact]
    public void Randomness_costs_delay_and_buys_a_chance_against_the_intruder()
    {
        Plan[] plans = [.. new Sweeper(MapGenerators.Grid(4, 4), new PlanOptions { Attack = 12 }, null, default)
            .OverRandomness([0, 0.1, 0.4]).Points.Select(point => point.Plan)];
        Assert.Equal((7.5, 0), (Math.Round(plans[0].WorstCase, 9), plans[0].Intruder.Chance));
        Assert.True(plans[0].WorstCase < plans[1].WorstCase && plans[1].WorstCase < plans[2].WorstCase);
        Assert.True(plans[1].Intruder.Chance > 0 && plans[2].Intruder.Chance > plans[1].Intruder.Chance);
    }

    [Fact]
    public void The_smallest_fleet_meets_the_target_and_one_fewer_does_not()
    {
        // Independent robots on a one-way ring of 60 s wait 60/(N + 1), so 9 s takes six.
        SiteMap ring = Maps.OneWayRing(60).WithClock(Clock.Seconds);
        Sweep sweep = new Sweeper(ring, new PlanOptions { Team = TeamKind.Shared }, null, default).OverRobots([], target: 9);
        Assert.Equal(6, sweep.SmallestFleet);
        Assert.Contains(sweep.Points, point => point.Value == 5 && point.Plan.WorstCase > 9);
    }

    [Fact]
    public void A_sampler_follows_the_chain_and_its_seed()
    {
        SiteMap map = Maps.RandomOneWay(6, 9, Clock.Seconds, 1);
        Plan plan = Planner.Evaluate(map, Maps.RandomChain(map, 1, 1).WithRobots(2));
        Waypoint[] route = Route(0, 5);
        Assert.Equal(route, Route(0, 5));
        Assert.NotEqual(route, Route(1, 5));
        foreach (Move move in plan.Patrols[0].Moves)
        {
            (Waypoint From, Waypoint To)[] leaving = [.. route.Zip(route.Skip(1)).Where(leg => leg.First.Site == move.From)],
            taken = [.. leaving.Where(leg => leg.To.Site == move.To)];
            Assert.Equal(move.Probability, (double)taken.Length / leaving.Length, 2.5 / Math.Sqrt(leaving.Length));
            Assert.Equal(move.Time, taken[0].To.Time - taken[0].From.Time, 1e-9);
        }
        Assert.Equal("s4", PatrolSampler.FromPlan(plan, 0, 1, start: "s4").Current.Name);

        Waypoint[] Route(int robot, long seed)
        {
            PatrolSampler sampler = PatrolSampler.FromPlan(plan, robot, seed);
            return [.. Enumerable.Range(0, 60_000).Select(_ => sampler.Next())];
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Robots_on_one_fixed_loop_start_evenly_spaced(int seed)
    {
        SiteMap ring = Maps.OneWayRing(12);
        Plan plan = Planner.Evaluate(ring, Walks.Random(ring), new PlanOptions { Robots = 4, Compare = false });
        int[] starts = [.. PatrolSampler.ForTeam(plan, seed).Select(sampler => sampler.Current.Site)];
        Assert.Equal([0, 3, 6, 9], starts.Select(site => (site - starts[0] + 12) % 12));
        Assert.Equal(starts, Enumerable.Range(0, 4).Select(robot => PatrolSampler.FromPlan(plan, robot, seed).Current.Site));
        Assert.Equal(5, PatrolSampler.FromPlan(plan, 2, seed, start: ring.Sites[5]).Current.Site);
        Assert.Contains(plan.Notes, note => note.Contains("keep the spacing"));
    }

    [Fact]
    public void An_alias_table_gives_each_item_exactly_its_share()
    {
        double[] weights = [3, 0, 1e-3, 7, 0, 2];
        AliasTable table = AliasTable.Of(weights);
        double[] shares = new double[6];
        // Every cell, and an even comb of thresholds in each.
        for (ulong comb = 0; comb < 1 << 17; comb++)
        {
            for (ulong cell = 0; cell < 8; cell++)
                shares[table.Pick(0, comb << 47 | cell)] += 1.0 / (1 << 20);
        }
        Near.Equal(weights.Select(weight => weight / weights.Sum()), shares, 1e-5);
        Assert.Equal((0, 0), (shares[1], shares[4]));
    }
}
