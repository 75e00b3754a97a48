using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class SparseSolveTests
{
    private static readonly PlanOptions Sparse =
        new() { Kind = PatrolKind.Reversible, Compare = false, Sparse = true, Gap = 1e-3 };

    [Theory]
    [InlineData(false, 40)]
    [InlineData(true, 40)]
    [InlineData(false, 1100)]
    public void The_sparse_costs_and_products_match_the_dense_matrices(bool free, int sites)
    {
        SiteMap map = MapGenerators.Streets(sites, 3);
        double[] shares = free ? null : [.. Weights.Normalise(Maps.RandomWeights(sites, 1), "shares")];
        FlowFormulation flows = new(map, shares, 2.5);
        DenseFlowCosts dense = new(flows, ComputeThreadPool.Serial);
        SparseFlowCosts sparse = new(flows, ComputeThreadPool.Serial);
        double[] x = flows.Start(default);
        Near.Equal(dense.MoveTo(x), sparse.MoveTo(x), 1e-9);

        // The two inverses differ by a constant, which drops out only while the time shares sum to 1.
        double[] direction = Vectors.Of(dense.Variables, j => x[j] * Math.Sin(j));
        direction = Vectors.Plus(direction, -Vectors.Sum(flows.TimeShares(direction)), x);
        Near.Equal(dense.DirectionalDerivatives(direction), sparse.DirectionalDerivatives(direction), 1e-9);

        double[] q = Maps.RandomWeights(sites, 2);
        double[] weightChange = Vectors.Of(sites, site => Math.Cos(site));
        DenseMatrix hessian = new(dense.Variables, dense.Variables);
        dense.WriteHessian(q, hessian);
        hessian.MirrorUpper(ComputeThreadPool.Serial);
        double[] expected = Vectors.Plus(hessian.TransposeTimes(direction), 1, dense.Gradient(weightChange));
        double[] change = new double[sparse.Variables];
        sparse.PrepareHessian(q);
        double[] slopes = new double[sites];
        sparse.WriteChanges(direction, weightChange, change, slopes);
        Near.Equal(dense.DirectionalDerivatives(direction), slopes, 1e-9);

        // For the same reason the products may differ by a multiple of the gradient of that sum.
        double[] times = flows.Polytope.A.TransposeTimes(Vectors.Of(flows.Polytope.B.Length, row => row == 0 ? 1 : 0));
        double multiple = Vectors.Dot(expected, x) - Vectors.Dot(change, x);
        Near.Equal(expected, Vectors.Plus(change, multiple, times), 1e-9);
    }

    [Fact]
    public void A_narrow_gap_is_closed_around_the_dense_optimum()
    {
        SiteMap map = MapGenerators.Streets(300, 4);
        Plan dense = Planner.Solve(map, Sparse with { Sparse = false, Gap = 1e-9 });
        Plan sparse = Planner.Solve(map, Sparse with { Gap = 1e-7 });

        Assert.Equal(PlanStatus.Optimal, sparse.Status);
        Assert.InRange(sparse.LowerBound.Value, (1 - 1e-7) * dense.WorstCase, dense.WorstCase);
        Assert.InRange(sparse.WorstCase, dense.LowerBound.Value, (1 + 1e-7) * dense.WorstCase);
    }

    [Fact]
    public void Zones_solved_together_match_the_dense_solve_and_get_the_same_bits_on_three_threads()
    {
        SiteMap map = MapGenerators.Grid(9, 6);
        int[][] thirds = [.. Enumerable.Range(0, map.Count).Chunk(18)];
        Zone[] zones = [.. thirds.Select(sites => Zone.Around(map, sites, null, mayStand: true))];
        Ball ball = Ball.FromWeights(Maps.RandomWeights(map.Count, 1), 2);
        Bounds dense = Solve(Sparse with { Sparse = false, Gap = 1e-8 }, threads: 1);
        Bounds alone = Solve(Sparse, threads: 1);

        Assert.InRange(alone.Lower.Value, (1 - Sparse.Gap) * alone.Upper, dense.Upper);
        Assert.True(dense.Lower <= alone.Upper);
        Assert.Equal(alone, Solve(Sparse, threads: 3));

        Bounds Solve(PlanOptions options, int threads) =>
            ReversibleDesign.Solve(zones, ball, options, new ComputeThreadPool(threads), Design.Silent).Bounds;
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_town_gets_the_same_certified_plan_on_any_number_of_threads()
    {
        SiteMap map = MapGenerators.Streets(4500, 2);
        PlanOptions options = Sparse with { Gap = 1e-6 };
        Plan alone = Planner.Solve(map, options with { Threads = 1 });
        Plan shared = Planner.Solve(map, options with { Threads = 3 });

        Assert.Equal(PlanStatus.Optimal, alone.Status);
        Assert.InRange(new Bounds(alone.WorstCase, alone.LowerBound).Gap, 0, options.Gap);
        Assert.Equal(alone.LowerBound, shared.LowerBound);
        Assert.True(alone.Patrols[0].Moves.SequenceEqual(shared.Patrols[0].Moves));
    }

    [Theory]
    [InlineData(SolveMethod.Newton)]
    [InlineData(SolveMethod.Dual)]
    public void The_share_done_rises_within_steps_and_ends_past_a_half(SolveMethod method)
    {
        List<PlanProgress> reports = [];
        SynchronousProgress<PlanProgress> progress = new(reports.Add);
        Planner.Solve(MapGenerators.Streets(150, 1), Sparse with { Method = method }, progress);

        PlanProgress[] steps = [.. reports.Where(report => report.Bounds is not null)];
        double[] shares = [.. steps.Select(report => report.Done.Value)];
        Assert.Equal(shares.Order(), shares);
        Assert.InRange(shares[^1], 0.5, 1);
        var byStep = steps.GroupBy(report => report.Bounds);
        Assert.Contains(byStep, step => step.DistinctBy(report => report.Done).Count() > 3);
    }

    [Fact]
    public void A_solve_that_is_cancelled_within_a_step_stops_there_with_its_best_plan()
    {
        using CancellationTokenSource source = new();
        int reportsAfter = 0;
        SynchronousProgress<PlanProgress> progress = new(report =>
        {
            reportsAfter += source.IsCancellationRequested && report.Bounds is not null ? 1 : 0;
            if (report is { Bounds: not null, Done: > 0.3 })
                source.Cancel();
        });

        var stop = Assert.Throws<PlanInterruptedException>(
            () => Planner.Solve(MapGenerators.Streets(150, 1), Sparse, progress, source.Token));

        Assert.Equal(0, reportsAfter);
        Assert.True(stop.SoFar.LowerBound < stop.SoFar.WorstCase);
    }
}
