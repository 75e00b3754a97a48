using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols.Tests;

public class HeadingStateTests
{
    private static readonly PlanOptions DesignOnly = new() { Compare = false };

    // Straight lines between random points.
    private static SiteMap FullMatrix(int sites)
    {
        RandomStream random = new(sites);
        double[] x = Vectors.Of(sites, _ => 100 * random.NextDouble());
        double[] y = Vectors.Of(sites, _ => 100 * random.NextDouble());
        IEnumerable<Link> links =
            from a in Enumerable.Range(0, sites)
            from b in Enumerable.Range(0, sites)
            where a != b
            select new Link(a, b, double.Hypot(x[a] - x[b], y[a] - y[b]));
        return SiteMap.FromLinks(Maps.Names(sites), links, Clock.Seconds);
    }

    private static Tour InOrder(SiteMap map) => new(map, [.. Enumerable.Range(0, map.Count)]);

    // The floor as users are promised it: whichever site the robot came from, every other way on has its share.
    private static void AssertFloor(Patrol patrol, int sites, double randomness)
    {
        foreach (IGrouping<int, Move> arriving in patrol.Moves.GroupBy(move => move.To))
        {
            double[] chances = new double[sites];
            foreach (Move move in patrol.MovesFrom(arriving.Key))
                chances[patrol.States[move.To]] += move.Probability;
            foreach (int came in arriving.Select(move => patrol.States[move.From]).Distinct())
            {
                IEnumerable<int> waysOn = Enumerable.Range(0, sites).Except([came, patrol.States[arriving.Key]]);
                Assert.True(waysOn.Min(way => chances[way]) >= randomness / (sites - 2) * (1 - 1e-12));
            }
        }
    }

    [Theory]
    [InlineData(20, 0.1)]
    [InlineData(20, 0.94)]
    [InlineData(20, 1)]
    [InlineData(45, 0.5)]
    public void The_most_predictable_chain_on_a_full_matrix_keeps_the_floor(int sites, double randomness)
    {
        ChainFamily family = ChainFamilies.Heading(InOrder(FullMatrix(sites)), randomness);
        double[] fractions = new double[family.MoveOf.Length];
        foreach (Simplex simplex in family.Simplices)
            fractions[simplex.End - 1] = 1;
        AssertFloor(family.ToPatrol(fractions), sites, randomness);
    }

    [Theory]
    [InlineData(14, 14 * 13)]
    [InlineData(50, 50 * (1 + 5 + 1))]
    [InlineData(130, 130 * (1 + 1 + 1))]
    public void Hubs_share_states_so_a_full_matrix_has_few(int sites, int expected) =>
        Assert.Equal(expected, new HeadingStates(InOrder(FullMatrix(sites)), 0.1).Sites.Length);

    [Theory]
    [InlineData(0, 60)]
    [InlineData(0.1, 120)]
    public void A_one_way_link_has_a_state_off_the_tour_where_chance_can_lead_there(double randomness, int expected) =>
        Assert.Equal(expected, new HeadingStates(InOrder(Maps.OneWayRing(60)), randomness).Sites.Length);

    [Fact]
    public void A_large_family_gets_a_short_search_unless_visit_shares_are_given()
    {
        ChainShape large = ChainFamilies.Heading(InOrder(FullMatrix(25)), 0.1).Shape;
        SearchSchedule free = SearchSchedule.For(large, effort: 1, hasShares: false);
        SearchSchedule kept = SearchSchedule.For(large, effort: 1, hasShares: true);
        Assert.Equal((true, false), (free.IsShort, kept.IsShort));
        Assert.True(free.Stages.Sum(stage => stage.Evaluations) < kept.Stages.Sum(stage => stage.Evaluations) / 2);
        Assert.Equal((0, 1), (free.Done(0, 0), free.Done(free.Stages.Length - 1, 1)));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_plan_on_a_full_matrix_is_sound_and_beats_one_without_memory()
    {
        SiteMap map = FullMatrix(24);
        Plan plan = Planner.Solve(map, DesignOnly);
        BruteForce.AssertSound(plan);
        AssertFloor(plan.Patrols[0], map.Count, 0.1);
        Assert.True(plan.WorstCase < Planner.Solve(map, DesignOnly with { Kind = PatrolKind.Directed }).WorstCase);
    }
}
