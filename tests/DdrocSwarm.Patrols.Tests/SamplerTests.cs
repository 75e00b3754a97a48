using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols.Tests;

public class SamplerTests
{
    [Fact]
    public void A_sampler_follows_the_chain_and_its_seed()
    {
        SiteMap map = Maps.RandomOneWay(6, 9, Clock.Seconds, 1);
        Plan plan = Planner.Evaluate(map, Maps.RandomChain(map, 1, 1).WithRobots(2));

        Waypoint[] route = Route(plan, robot: 0, seed: 5, 60_000);

        Assert.Equal(route, Route(plan, robot: 0, seed: 5, route.Length));
        Assert.NotEqual(route, Route(plan, robot: 1, seed: 5, route.Length));
        (Waypoint From, Waypoint To)[] legs = [.. route.Zip(route.Skip(1))];
        foreach (Move move in plan.Patrols[0].Moves)
        {
            (Waypoint From, Waypoint To)[] leaving = [.. legs.Where(leg => leg.From.Site == move.From)];
            (Waypoint From, Waypoint To)[] taken = [.. leaving.Where(leg => leg.To.Site == move.To)];
            Assert.Equal(move.Probability, (double)taken.Length / leaving.Length, 2.5 / Math.Sqrt(leaving.Length));
            Assert.Equal(move.Time, taken[0].To.Time - taken[0].From.Time, 1e-9);
        }
        Assert.Equal("s4", PatrolSampler.FromPlan(plan, 0, 1, start: "s4").Current.Name);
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
        for (int robot = 0; robot < 4; robot++)
            Assert.Equal(starts[robot], PatrolSampler.FromPlan(plan, robot, seed).Current.Site);
        Assert.Equal(5, PatrolSampler.FromPlan(plan, 2, seed, start: ring.Sites[5]).Current.Site);
        Assert.Contains(plan.Notes, note => note.Contains("keep the spacing"));
    }

    [Theory]
    [InlineData(Clock.Steps, false)]
    [InlineData(Clock.Seconds, false)]
    [InlineData(Clock.Seconds, true)]
    public void The_routes_of_a_spaced_team_give_its_delays_whatever_their_seeds(Clock clock, bool isStartGiven)
    {
        string start = isStartGiven ? "s3" : null;
        SiteMap map = Maps.Random(7, 1, clock, 4);
        Patrol loop = new Tours(map, ComputeThreadPool.Serial).Find(new RandomStream(1), 10, default).ToPatrol();
        Plan plan = Planner.Evaluate(map, loop.WithOffsets([0, 2, 7]));
        double lap = loop.Moves.Sum(move => move.Time);

        Waypoint[] stops =
            [.. Enumerable.Range(0, 3).SelectMany(robot => Route(plan, robot, seed: robot, 60, start))];

        // Every robot has begun within a lap. The window starts off the beat, so that rounding moves no stop out of it.
        ILookup<int, double> visits = stops
            .Where(stop => stop.Time >= 2.01 * lap && stop.Time < 3.01 * lap)
            .OrderBy(stop => stop.Time)
            .ToLookup(stop => stop.Site, stop => stop.Time);
        for (int site = 0; site < map.Count; site++)
        {
            double[] times = [.. visits[site], visits[site].First() + lap];
            double[] gaps = [.. times.Zip(times.Skip(1), (time, next) => next - time)];
            Near.Equal(plan.Delays[site], BruteForce.MeanWait(gaps, clock), 1e-9);
        }
        if (start is not null)
            Assert.Equal(start, PatrolSampler.FromPlan(plan, 1, 1, start).Current.Name);
    }

    [Fact]
    public void An_alias_table_gives_each_item_exactly_its_share()
    {
        const int Cells = 8;
        const int ThresholdBits = 17;
        double[] weights = [3, 0, 1e-3, 7, 0, 2];
        AliasTable table = AliasTable.Of(weights);

        // Every cell, and evenly spread values of the high bits in each.
        double[] shares = new double[weights.Length];
        for (ulong high = 0; high < 1 << ThresholdBits; high++)
        {
            for (ulong cell = 0; cell < Cells; cell++)
                shares[table.Pick(0, high << (64 - ThresholdBits) | cell)] += 1.0 / (Cells << ThresholdBits);
        }

        Near.Equal(weights.Select(weight => weight / weights.Sum()), shares, 1e-5);
        Assert.Equal([0, 0], [shares[1], shares[4]]);
    }

    private static Waypoint[] Route(Plan plan, int robot, long seed, int moves, string start = null)
    {
        PatrolSampler sampler = PatrolSampler.FromPlan(plan, robot, seed, start);
        Waypoint[] route = new Waypoint[moves];
        for (int move = 0; move < moves; move++)
            route[move] = sampler.Next();
        return route;
    }
}
