using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class ReversibleTests
{
    private static readonly PlanOptions Reversible = new() { Kind = PatrolKind.Reversible, Compare = false };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 48)];

    public static TheoryData<Clock, bool, bool> Forms => TheoryRows.Of(
        from clock in Enum.GetValues<Clock>()
        from free in new[] { false, true }
        from sparse in new[] { false, true }
        select (clock, free, sparse));

    private static InputException Refusal(SiteMap map, PlanOptions options) =>
        Assert.Throws<InputException>(() => Planner.Solve(map, options));

    private static (SiteMap Map, PlanOptions Options) Problem(int seed)
    {
        RandomStream random = new(seed);
        int sites = 3 + random.NextInt(25);
        bool free = seed % 3 == 0;
        bool stays = seed % 4 != 0;
        int extraLinks = random.NextInt(3) * sites / 2;
        Clock clock = seed % 2 == random.NextInt(2) ? Clock.Steps : Clock.Seconds;
        SiteMap map = Maps.Random(sites, extraLinks, clock, seed);
        // The shares of some reversible chain without stays, so that they can be kept with or without.
        double[] flows = Maps.RandomWeights(sites, seed + 1, 2);
        double Share(int site) => map.LinksFrom(site).ToArray().Sum(link => flows[site] * flows[link.To]);
        double[] shares = Vectors.Of(sites, Share);
        return (map, Reversible with
        {
            Ball = Ball.FromWeights(Maps.RandomWeights(sites, seed, 2), new[] { 0, 1e-7, 0.3, 3, 1e4 }[seed % 5]),
            Visits = free ? Visits.Free : Visits.FromWeights(shares),
            Stay = stays ? 1 : null,
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_plan_is_a_certified_reversible_chain_that_keeps_its_shares(int seed)
    {
        (SiteMap map, PlanOptions options) = Problem(seed);
        Plan plan = Planner.Solve(map, options);
        BruteForce.AssertSound(plan, options.Stay);
        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Assert.InRange(new Bounds(plan.WorstCase, plan.LowerBound).Gap, 0, 1e-6);
        Assert.True(plan.Ball.Contains(plan.Saddle));

        var pi = BruteForce.Stationary(plan.Patrols[0]);
        var p = plan.Patrols[0].ToMatrix();
        foreach (Move move in plan.Patrols[0].Moves)
            Assert.Equal(pi[move.From] * move.Probability, pi[move.To] * p[move.To, move.From], 1e-10);
        if (options.Visits.SharesOn(map) is { } shares)
            Near.Equal(shares, pi, 1e-8);

        Plan dual = Planner.Solve(map, options with { Method = SolveMethod.Dual });
        Assert.Equal(PlanStatus.Optimal, dual.Status);
        Assert.True(dual.LowerBound <= plan.WorstCase && plan.LowerBound <= dual.WorstCase);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Sparse_and_dense_algebra_agree(int seed)
    {
        (SiteMap map, PlanOptions options) = Problem(seed);
        Plan dense = Planner.Solve(map, options with { Sparse = false });
        Plan sparse = Planner.Solve(map, options with { Sparse = true, Gap = 1e-4 });
        Assert.Equal(PlanStatus.Optimal, sparse.Status);
        Assert.True(sparse.LowerBound <= dense.WorstCase && dense.LowerBound <= sparse.WorstCase);
        Near.Equal(dense.WorstCase, sparse.WorstCase, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Derivatives_match_differences(Clock clock, bool free, bool sparse)
    {
        SiteMap map = Maps.Random(12, 9, clock, 5);
        double[] shares = free ? null : [.. Weights.Normalise(Maps.RandomWeights(12, 1), "shares")];
        FlowFormulation flows = new(map, shares, clock == Clock.Steps ? 1 : 2.5);
        ComputeThreadPool pool = ComputeThreadPool.Serial;
        ICostModel model = sparse ? new SparseFlowCosts(flows, pool) : new DenseFlowCosts(flows, pool);
        double[] x = flows.Start(default);
        double[] q = Maps.RandomWeights(12, 2);
        double[] direction = Vectors.Of(x.Length, j => x[j] * Math.Sin(j));
        Near.Equal(BruteForce.Delays(flows.ToPatrol(x), 12, clock), model.MoveTo(x), 1e-10);

        // The sparse model grounds itself by the largest flow, so that one is held still.
        direction[Array.IndexOf(x, x[..model.Variables].Max())] = 0;
        (double[] Costs, double[] Gradient) ahead = At(1e-5);
        (double[] Costs, double[] Gradient) behind = At(-1e-5);
        (double[] Costs, double[] Gradient) here = At(0);
        double[] slopes = [.. ahead.Costs.Zip(behind.Costs, (a, b) => (a - b) / 2e-5)];
        Near.Equal(slopes, model.DirectionalDerivatives(direction), 1e-7);
        Near.Equal(Vectors.Dot(q, slopes), Vectors.Dot(here.Gradient, direction), 1e-7);
        Near.Equal(ahead.Gradient.Zip(behind.Gradient, (a, b) => (a - b) / 2e-5), HessianTimes(), 1e-6);

        (double[], double[]) At(double step) => (model.MoveTo(Vectors.Plus(x, step, direction)), model.Gradient(q));

        double[] HessianTimes()
        {
            if (model is ISparseCostModel products)
            {
                double[] product = new double[model.Variables];
                products.PrepareHessian(q);
                products.WriteChanges(direction, new double[q.Length], product, slopes: null);
                return product;
            }
            DenseMatrix hessian = new(model.Variables, model.Variables);
            ((IDenseCostModel)model).WriteHessian(q, hessian);
            hessian.MirrorUpper(ComputeThreadPool.Serial);
            return Vectors.Of(model.Variables, j => Vectors.Dot(hessian.Row(j), direction));
        }
    }

    [Theory]
    [InlineData(SolveMethod.Newton)]
    [InlineData(SolveMethod.Dual)]
    public void Known_optima_lie_between_the_bounds(SolveMethod method)
    {
        Check(MapGenerators.Ring(12), 1, (12 * 12 - 1) / 6.0, 0);
        Check(MapGenerators.Complete(7), 3, 36 / 7.0, 0);
        Check(Maps.Path(2), 1, 0.5, 0);
        Check(MapGenerators.Grid(3, 3), 9, 11.4296296, 1e-7);
        // On a star the hub never stays and picks evenly, so each link carries 1/(m(m − 1)).
        Check(Maps.Star(10), 1, 90 * (0.81 + 8 * 0.01), 0);

        void Check(SiteMap map, int worst, double optimum, double digits)
        {
            Ball ball = Ball.FromWorst(map.Count, worst);
            Plan plan = Planner.Solve(map, Reversible with { Ball = ball, Method = method });
            Assert.Equal(PlanStatus.Optimal, plan.Status);
            Assert.InRange(optimum, plan.LowerBound.Value - digits, plan.WorstCase + digits + 1e-12);
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    public void Degenerate_maps_are_certified_at_worst_1(double gap)
    {
        SiteMap[] maps =
        [
            Maps.Star(60), Maps.Path(70), Maps.Barbell(9, 6), Maps.Barbell(4, 30),
            Maps.Random(80, 0, Clock.Steps, 1), Maps.Random(90, 2, Clock.Steps, 2),
        ];
        foreach (SiteMap map in maps)
        {
            Plan plan = Planner.Solve(map, Reversible with { Ball = Ball.FromWorst(map.Count, 1), Gap = gap });
            Assert.Equal(PlanStatus.Optimal, plan.Status);
        }
    }

    [Fact]
    public void No_chain_on_a_fine_grid_beats_the_bound()
    {
        SiteMap map = SiteMap.FromLinks(Maps.Names(3), [new Link(0, 1, 2), new Link(1, 2, 7)], Clock.Seconds).TwoWay();
        Plan plan = Planner.Solve(map, Reversible with { Ball = Ball.FromWeights([5, 1, 2], 0.4) });
        double best = (from left in Enumerable.Range(1, 99).Select(k => k / 100.0)
                       from right in Enumerable.Range(1, 99).Select(k => k / 100.0)
                       where left + right <= 1
                       select WorstCase(left, right)).Min();
        Assert.InRange(best, plan.LowerBound.Value, 1.001 * plan.WorstCase);

        double WorstCase(double left, double right)
        {
            Move[] moves =
            [
                new(0, 1, left, 2), new(0, 0, 1 - left, 1),
                new(1, 0, left, 2), new(1, 2, right, 7), new(1, 1, Math.Max(0, 1 - left - right), 1),
                new(2, 1, right, 7), new(2, 2, 1 - right, 1),
            ];
            return plan.Ball.WorstCase(BruteForce.Delays(Patrol.FromMoves([0, 1, 2], moves), 3, Clock.Seconds));
        }
    }

    [Fact]
    public void Without_stays_an_even_grid_works_and_impossible_shares_are_explained()
    {
        PlanOptions moving = Reversible with { Stay = null };
        Plan plan = Planner.Solve(MapGenerators.Grid(4, 4), moving);
        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Assert.DoesNotContain(plan.Patrols[0].Moves, move => move.From == move.To);
        Assert.Contains("impossible without stays", Refusal(MapGenerators.Grid(3, 3), moving).Cause);
        Assert.Contains("never gets from", Refusal(Maps.Path(4), moving).Cause);
    }

    [Fact]
    public void A_link_that_the_shares_shut_is_left_out()
    {
        // A ring of four with a chord: the sites off the chord need all the visits of those on it.
        SiteMap map = Maps.TwoWay(4, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]);
        Plan plan = Planner.Solve(map, Reversible with { Stay = null });
        Near.Equal(2.5, plan.WorstCase, 1e-6);
        Assert.Equal(8, plan.Patrols[0].Moves.Length);
    }

    [Fact]
    public void Threads_do_not_change_a_plan()
    {
        SiteMap map = MapGenerators.WattsStrogatz(260, 2, 0.05, 1);
        Assert.Equal(Planner.Solve(map, Reversible with { Threads = 1 }).Patrols[0].Moves.ToArray(),
            Planner.Solve(map, Reversible with { Threads = 3 }).Patrols[0].Moves.ToArray());
    }

    [Fact]
    public void A_gap_that_cannot_be_proved_stops_with_true_bounds()
    {
        Plan plan = Planner.Solve(MapGenerators.Ring(12), Reversible with { Gap = 1e-15 });
        Assert.Equal(PlanStatus.Stopped, plan.Status);
        Assert.InRange(143 / 6.0, plan.LowerBound.Value, plan.WorstCase + 1e-12);
    }

    [Fact]
    public void A_map_too_densely_linked_to_solve_is_refused() =>
        Assert.Contains("too densely linked", Refusal(MapGenerators.WattsStrogatz(15_000, 4, 1, 1), Reversible).Cause);

    [Fact]
    public void One_way_and_uneven_links_are_named_with_the_remedies()
    {
        InputException error = Refusal(Maps.OneWayRing(3), Reversible);
        Assert.Matches("'s0' to 's1' is one-way.*--two-way.*--patrol heading", error.Message);
        SiteMap uneven = SiteMap.FromLinks(["a", "b"], [new Link(0, 1, 2), new Link(1, 0, 3)], Clock.Seconds);
        Assert.Contains("takes 2 s, and 3 s the other way", Refusal(uneven, Reversible).Cause);
    }

    [Fact]
    public void Sites_at_distance_0_stay_apart_with_a_note()
    {
        SiteMap map = SiteMap.FromLinks(["a", "b", "c"], [new Link(0, 1, 0), new Link(1, 2, 10)], Clock.Seconds);
        Plan plan = Planner.Solve(map.TwoWay(), Reversible with { Visits = Visits.Free });
        Assert.Contains(plan.Notes, note => note.Contains("'a' and 'b' are at distance 0"));
        Assert.Equal(PlanStatus.Optimal, plan.Status);
        BruteForce.AssertSound(plan);
    }

    [Theory]
    [InlineData(PatrolKind.Reversible)]
    [InlineData(PatrolKind.Heading)]
    public void An_interrupted_solve_hands_over_a_true_plan(PatrolKind kind)
    {
        using CancellationTokenSource stop = new();
        SynchronousProgress<PlanProgress> watcher = new(progress => (progress.Step == 2 ? stop : null)?.Cancel());
        Plan plan = Assert.Throws<PlanInterruptedException>(() =>
            Planner.Solve(MapGenerators.Grid(4, 5), Reversible with { Kind = kind }, watcher, stop.Token)).SoFar;
        Assert.Equal(PlanStatus.Stopped, plan.Status);
        BruteForce.AssertSound(plan);
    }
}
