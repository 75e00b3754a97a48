using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class LocalPatrolTests
{
    private static readonly PlanOptions Heading = new() { Kind = PatrolKind.Heading, Compare = false };

    public static TheoryData<PatrolKind, int> Cases => TheoryRows.Of(
        from kind in new[] { PatrolKind.Directed, PatrolKind.Heading }
        from seed in Enumerable.Range(1, 8)
        select (kind, seed));

    // Held and Karp's dynamic programme over the shortest times.
    private static double ShortestTour(SiteMap map)
    {
        double[][] times = [.. Enumerable.Range(0, map.Count).Select(site => ShortestPaths.From(map, site).Times)];
        // For each set of sites that holds site 0, the least time to go through it and end at each site.
        double[][] best = new double[1 << map.Count][];
        for (int set = 0; set < best.Length; set++)
            best[set] = Vectors.Of(map.Count, _ => double.PositiveInfinity);
        best[1][0] = 0;
        for (int set = 1; set < best.Length; set += 2)
        {
            foreach (int next in Enumerable.Range(0, map.Count).Where(site => (set >> site & 1) == 0))
            {
                double quickest = Enumerable.Range(0, map.Count).Min(last => best[set][last] + times[last][next]);
                best[set | 1 << next][next] = quickest;
            }
        }
        return Enumerable.Range(1, map.Count - 1).Min(last => best[^1][last] + times[last][0]);
    }

    private static void AssertFloor(Plan plan, double randomness)
    {
        Patrol patrol = plan.Patrols[0];
        for (int state = 0; state < patrol.States.Length; state++)
        {
            int site = patrol.States[state];
            int[] ways = [.. plan.Map.LinksFrom(site).ToArray().Select(link => link.To)];
            if (plan.Kind == PatrolKind.Heading)
            {
                // A heading state is a link just travelled, so every move into it comes from one site.
                IEnumerable<Move> arriving = patrol.Moves.Where(move => move.To == state);
                int came = Assert.Single(arriving.Select(move => patrol.States[move.From]).Distinct());
                Assert.NotEqual(site, came);
                ways = ways.Length == 1 ? ways : [.. ways.Where(way => way != came)];
            }
            Move[] leaving = patrol.MovesFrom(state).ToArray();
            foreach (int way in ways)
            {
                double chance = leaving.Where(move => patrol.States[move.To] == way).Sum(move => move.Probability);
                Assert.True(chance >= randomness / ways.Length * (1 - 1e-12));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_plan_keeps_to_the_map_and_its_floor_and_claims_no_certificate(PatrolKind kind, int seed)
    {
        Clock clock = seed % 4 < 2 ? Clock.Steps : Clock.Seconds;
        SiteMap map = seed % 2 == 0 ? Maps.Random(12, 6, clock, seed) : Maps.RandomOneWay(12, 10, clock, seed);
        double randomness = new[] { 0, 0.1, 0.5 }[seed % 3];
        Ball ball = Ball.FromWeights(Maps.RandomWeights(12, seed, 2), seed % 3);
        Plan plan = Planner.Solve(map, Heading with { Kind = kind, Randomness = randomness, Ball = ball });
        BruteForce.AssertSound(plan);
        AssertFloor(plan, randomness);
        Assert.Equal((PlanStatus.Local, null), (plan.Status, plan.LowerBound));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Given_visit_shares_hold(PatrolKind kind, int seed)
    {
        SiteMap map = seed % 2 == 0 ? MapGenerators.Grid(3, 4) : Maps.RandomOneWay(9, 14, Clock.Seconds, seed);
        // The shares of a plan under a higher floor can surely be kept under a lower one.
        Plan stricter = Planner.Solve(map, Heading with { Kind = kind, Randomness = 0.6, Seed = seed });
        double[] shares = BruteForce.SiteShares(stricter.Patrols[0], map.Count);
        Plan plan = Planner.Solve(map, Heading with { Kind = kind, Visits = Visits.FromWeights(shares), Seed = seed });
        double[] kept = BruteForce.SiteShares(plan.Patrols[0], map.Count);
        Assert.All(shares, (share, site) => Near.Equal(share, kept[site], 1e-6));
        AssertFloor(plan, 0.1);
    }

    [Fact]
    public void Shares_that_no_heading_patrol_keeps_are_refused()
    {
        PlanOptions options = Heading with { Visits = Visits.Uniform };
        InputException error = Assert.Throws<InputException>(() => Planner.Solve(Maps.Star(5), options));
        Assert.Contains("--visits free", error.Remedy);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(1)]
    public void A_ring_two_sites_and_a_star_work(double randomness)
    {
        PlanOptions options = Heading with { Randomness = randomness };
        Near.Equal(4, Planner.Solve(MapGenerators.Ring(9), options).WorstCase, 1e-9);
        Near.Equal(0.5, Planner.Solve(Maps.Path(2), options).WorstCase, 1e-9);
        Plan star = Planner.Solve(Maps.Star(7), options);
        AssertFloor(star, randomness);
        // The tour takes 12 steps, and the chain that picks any other leaf needs 53/6.
        Assert.InRange(star.WorstCase, 5.5 - 1e-9, randomness == 0 ? 5.5 + 1e-9 : 53 / 6.0 + 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Without_reversibility_the_grid_reaches_the_known_Kemeny_constant(int seed)
    {
        PlanOptions options = Heading with
        {
            Kind = PatrolKind.Directed,
            Visits = Visits.Uniform,
            Randomness = 0,
            Ball = Ball.FromRadius(9, 0),
            Seed = seed,
        };
        Assert.InRange(Planner.Solve(MapGenerators.Grid(3, 3), options).Figures.Kemeny, 6.7, 6.78);
    }

    [Fact]
    public void On_a_tree_a_directed_patrol_finds_the_reversible_optimum()
    {
        SiteMap tree = Maps.Random(10, 0, Clock.Seconds, 4);
        Plan reversible = Planner.Solve(tree, Heading with { Kind = PatrolKind.Reversible, Visits = Visits.Free });
        Plan directed = Planner.Solve(tree, Heading with { Kind = PatrolKind.Directed, Randomness = 0 });
        Assert.InRange(directed.WorstCase, reversible.LowerBound.Value, 1.002 * reversible.WorstCase);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Tours_are_the_shortest_and_a_free_heading_patrol_is_no_worse(int seed)
    {
        SiteMap map = seed % 2 == 0
            ? Maps.Random(11, 9, Clock.Seconds, seed)
            : Maps.RandomOneWay(11, 25, Clock.Seconds, seed);
        Tours tours = new(map, ComputeThreadPool.Serial);
        double shortest = ShortestTour(map);
        Near.Equal(shortest, tours.Find(new RandomStream(seed), tours.Thorough, default).Length, 1e-6);
        Assert.True(Planner.Solve(map, Heading with { Randomness = 0 }).WorstCase <= shortest / 2 * (1 + 1e-6));
    }

    [Fact]
    public void The_seed_decides_and_the_threads_do_not()
    {
        SiteMap map = Maps.Random(20, 12, Clock.Seconds, 2);
        Assert.Equal(Moves(1, 1), Moves(1, 3));
        Assert.NotEqual(Moves(1, 1), Moves(2, 1));

        Move[] Moves(long seed, int threads) =>
            [.. Planner.Solve(map, Heading with { Seed = seed, Threads = threads }).Patrols[0].Moves];
    }

    [Fact]
    public void Auto_is_reversible_only_on_a_two_way_map_in_steps()
    {
        SiteMap ring = MapGenerators.Ring(4);
        Assert.Equal(PatrolKind.Reversible, Planner.Solve(ring).Kind);
        Assert.Equal(PatrolKind.Heading, Planner.Solve(ring.WithClock(Clock.Seconds)).Kind);
        Assert.Equal(PatrolKind.Heading, Planner.Solve(Maps.OneWayRing(4)).Kind);
    }
}
