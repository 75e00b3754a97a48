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
        ChainFamily family = ChainFamilies.Heading(InOrder(FullMatrix(sites)), randomness, withDetours: sites > 20);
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
        Assert.Equal(expected, new HeadingStates(InOrder(FullMatrix(sites)), 0.1, withDetours: false).Sites.Length);

    [Fact]
    public void States_for_detours_make_a_random_patrol_quicker()
    {
        SiteMap map = MapGenerators.Streets(60, 1);
        Tours tours = new(map, ComputeThreadPool.Serial);
        Tour tour = tours.Find(new RandomStream(1), tours.Thorough, default);
        Assert.True(WorstCase(withDetours: true) < WorstCase(withDetours: false));

        double WorstCase(bool withDetours)
        {
            PlanningProblem problem = PlanningProblem.From(map, DesignOnly, [], null, default);
            TourFamily family = new(tour, SearchSettings.Of(problem, effort: 1), withDetours);
            DescentStage stage = new(0.01, 200);
            FirstStageTask task = new(problem.WholeMap, problem.Ball, family, 0.002, new RandomStream(1), stage);
            return task.Run(ComputeThreadPool.Serial, _ => { }).Merit;
        }
    }

    [Theory]
    [InlineData(100)]
    [InlineData(500)]
    [InlineData(5000)]
    public void A_short_search_keeps_within_what_it_can_afford(double affordable)
    {
        SearchSchedule schedule = SearchSchedule.Short(affordable);
        // Every stage is given ten evaluations, whatever they cost.
        int[] wanted = [.. schedule.Stages.Select(stage => stage.Evaluations - 10)];
        Assert.InRange(schedule.Starts * wanted[0] + schedule.Finalists * wanted[1..].Sum(), 90, affordable);
        Assert.Equal((0, 1), (schedule.Done(0, 0), schedule.Done(wanted.Length - 1, 1)));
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
