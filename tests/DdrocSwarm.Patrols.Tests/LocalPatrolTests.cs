using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class LocalPatrolTests
{
    private static readonly PlanOptions Heading = new() { Kind = PatrolKind.Heading, Compare = false };

    public static TheoryData<PatrolKind, int> Cases => TheoryRows.Of(
        from kind in new[] { PatrolKind.Directed, PatrolKind.Heading } from seed in Enumerable.Range(1, 8) select (kind, seed));

    // Held and Karp's dynamic programme over the shortest times.
    private static double ShortestTour(SiteMap map)
    {
        double[][] times = [.. Enumerable.Range(0, map.Count).Select(site => ShortestPaths.From(map, site).Times)];
        double[][] best = [.. Enumerable.Range(0, 1 << map.Count)
            .Select(set => Vectors.Of(map.Count, site => set == 1 && site == 0 ? 0 : double.PositiveInfinity))];
        for (int set = 1; set < best.Length; set += 2)
        {
            foreach ((int last, int next) in from a in Enumerable.Range(0, map.Count)
                                             from b in Enumerable.Range(0, map.Count)
                                             where (set >> b & 1) == 0
                                             select (a, b))
                best[set | 1 << next][next] = Math.Min(best[set | 1 << next][next], best[set][last] + times[last][next]);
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
                int came = Assert.Single(patrol.Moves.Where(move => move.To == state).Select(move => patrol.States[move.From]).Distinct());
                Assert.NotEqual(site, came);
                ways = ways.Length == 1 ? ways : [.. ways.Where(way => way != came)];
            }
            foreach (int way in ways)
                Assert.True(patrol.MovesFrom(state).ToArray().Where(move => patrol.States[move.To] == way)
                    .Sum(move => move.Probability) >= randomness / ways.Length * (1 - 1e-12));
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_plan_keeps_to_the_map_and_its_floor_and_claims_no_certificate(PatrolKind kind, int seed)
    {
        Clock clock = seed % 4 < 2 ? Clock.Steps : Clock.Seconds;
        SiteMap map = seed % 2 == 0 ? Maps.Random(12, 6, clock, seed) : Maps.RandomOneWay(12, 10, clock, seed);
        double randomness = new[] { 0, 0.1, 0.5 }[seed % 3];
        Plan plan = Planner.Solve(map,
            Heading with { Kind = kind, Randomness = randomness, Ball = Ball.FromWeights(Maps.RandomWeights(12, seed, 2), seed % 3) });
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
        double[] shares = BruteForce.SiteShares(Planner.Solve(map, Heading with { Kind = kind, Randomness = 0.6, Seed = seed }).Patrols[0], map.Count);
        Plan plan = Planner.Solve(map, Heading with { Kind = kind, Visits = Visits.FromWeights(shares), Seed = seed });
        Assert.All(BruteForce.SiteShares(plan.Patrols[0], map.Count).Zip(shares), pair => Near.Equal(pair.Second, pair.First, 1e-6));
        AssertFloor(plan, 0.1);
    }

    [Fact]
    public void Shares_that_no_heading_patrol_keeps_are_refused() =>
        Assert.Contains("--visits free", Assert.Throws<InputException>(() => Planner.Solve(Maps.Star(5), Heading with { Visits = Visits.Uniform })).Remedy);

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
    public void Without_reversibility_the_grid_reaches_the_known_Kemeny_constant(int seed) => Assert.InRange(Planner.Solve(MapGenerators.Grid(3, 3),
        Heading with { Kind = PatrolKind.Directed, Visits = Visits.Uniform, Randomness = 0, Ball = Ball.FromRadius(9, 0), Seed = seed }).Figures.Kemeny, 6.7, 6.78);

    [Fact]
    public void On_a_tree_a_directed_patrol_finds_the_reversible_optimum()
    {
        SiteMap tree = Maps.Random(10, 0, Clock.Seconds, 4);
        Plan reversible = Planner.Solve(tree, Heading with { Kind = PatrolKind.Reversible, Visits = Visits.Free });
        Assert.InRange(Planner.Solve(tree, Heading with { Kind = PatrolKind.Directed, Randomness = 0 }).WorstCase,
            reversible.LowerBound.Value, 1.002 * reversible.WorstCase);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Tours_are_the_shortest_and_a_free_heading_patrol_is_no_worse(int seed)
    {
        SiteMap map = seed % 2 == 0 ? Maps.Random(11, 9, Clock.Seconds, seed) : Maps.RandomOneWay(11, 25, Clock.Seconds, seed);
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

        Move[] Moves(long seed, int threads) => [.. Planner.Solve(map, Heading with { Seed = seed, Threads = threads }).Patrols[0].Moves];
    }

    [Fact]
    public void Auto_is_reversible_only_on_a_two_way_map_in_steps() => Assert.Equal(
        [PatrolKind.Reversible, PatrolKind.Heading, PatrolKind.Heading],
        new[] { MapGenerators.Ring(4), MapGenerators.Ring(4).WithClock(Clock.Seconds), Maps.OneWayRing(4) }.Select(map => Planner.Solve(map).Kind.Value));
}
