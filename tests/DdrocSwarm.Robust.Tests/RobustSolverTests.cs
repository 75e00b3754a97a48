using DdrocSwarm.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust.Tests;

public class RobustSolverTests
{
    private static readonly double[][] Triangle = [[0, 0], [8, 0], [4, 6], [4, 1], [3, 2]];
    private static readonly LinearConstraints Field = LinearConstraints.FromBounds([-20, -20], [20, 20]);

    public static TheoryData<SolveMethod, bool> Ways => TheoryRows.Of(
        from method in Enum.GetValues<SolveMethod>() from hessian in new[] { true, false } select (method, hessian));

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_depot_against_the_worst_customer_sits_at_the_circumcentre(SolveMethod method, bool hessian)
    {
        RobustSolution solution = RobustSolver.Solve(new Depot(Triangle, hessian), Field,
            Ball.FromWorst(5, 1), new RobustOptions { Method = method, Gap = 1e-8 });
        Assert.True(solution.Certified);
        Near.Equal([4, 5.0 / 3], solution.Decision, 1e-6);
        Assert.InRange(169.0 / 9, solution.Bounds.Lower!.Value, solution.Bounds.Upper);
        // The saddle point's weights are the circumcentre's barycentric coordinates.
        Near.Equal([13.0 / 36, 13.0 / 36, 10.0 / 36, 0, 0], solution.Saddle, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void With_no_ambiguity_it_sits_at_the_weighted_mean(SolveMethod method, bool hessian)
    {
        Ball point = Ball.FromWeights([1, 2, 1, 0, 0], 0);
        RobustOptions options = new() { Method = method, Gap = 1e-10 };
        Near.Equal([5, 1.5], RobustSolver.Solve(new Depot(Triangle, hessian), Field, point, options).Decision, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void On_a_road_it_matches_a_search_along_the_road(SolveMethod method, bool hessian)
    {
        RandomStream random = new(4);
        double[] RandomPlace() => Vectors.Of(2, _ => 10 * random.NextDouble());
        double[][] customers = [.. Enumerable.Range(0, 30).Select(_ => RandomPlace())];
        Ball ball = Ball.FromWeights(Vectors.Of(30, _ => random.NextExponential()), 2);
        Depot depot = new(customers, hessian);
        LinearConstraints road = Field.WithEquality([1, 2], 9).WithEquality([2, 4], 18).WithInequality([1, 0], 3);
        RobustSolution solution = RobustSolver.Solve(depot, road, ball, new RobustOptions { Method = method });

        double best = Enumerable.Range(0, 2001)
            .Select(k => Vector<double>.Build.Dense([3 - k / 100.0, 3 + k / 200.0]))
            .Min(x => ball.WorstCase(Vectors.Of(30, i => depot.Value(x, i))));
        Assert.True(solution.Certified);
        Assert.True(solution.Bounds.Lower <= best);
        Near.Equal(best, solution.Bounds.Upper, 1e-5);
        Assert.Equal(9, solution.Decision[0] + 2 * solution.Decision[1], 1e-8);
        Assert.True(ball.Contains(solution.WorstDistribution));
    }

    [Theory]
    [InlineData(SolveMethod.Newton)]
    [InlineData(SolveMethod.Dual)]
    public void A_matrix_game_of_value_0_is_certified(SolveMethod method)
    {
        Game game = new([[0, 2, -1], [-2, 0, 3], [1, -3, 0]]);
        LinearConstraints simplex = LinearConstraints.FromBounds([0, 0, 0], [1, 1, 1]).WithEquality([1, 1, 1], 1);
        RobustOptions options = new() { Method = method, Gap = 1e-3 };
        RobustSolution solution = RobustSolver.Solve(game, simplex, Ball.FromWorst(3, 1), options);
        Assert.True(solution.Certified);
        Near.Equal([3.0 / 6, 1.0 / 6, 2.0 / 6], solution.Decision, 1e-6);
    }

    [Fact]
    public void The_two_methods_take_different_paths_to_one_optimum()
    {
        BoundsTracker[] trackers = [.. Enum.GetValues<SolveMethod>().Select(method =>
            MinMax.Solve(new ConvexCostModel(new Depot(Triangle, true), Field, 5), Field.ToPolytope(),
                Ball.FromWorst(5, 2), [20, 20, 20, 20], method, 1e-7, ComputeThreadPool.Serial, null))];
        Near.Equal(trackers[0].Bounds.Upper, trackers[1].Bounds.Upper, 1e-7);
        Assert.NotEqual(trackers[0].Trace[3], trackers[1].Trace[3]);
    }

    [Fact]
    public void The_safeguard_reaches_the_optimum_by_itself()
    {
        ConvexCostModel model = new(new Depot(Triangle, true), Field, 5);
        Polytope polytope = Field.ToPolytope();
        Ball ball = Ball.FromWorst(5, 1);
        BoundsTracker tracker = new(model, polytope, ball, 1e-7, ComputeThreadPool.Serial, null);
        double[] start = [1, 39, 39, 1];
        NewtonSystem system = NewtonSystem.For(model, polytope, ComputeThreadPool.Serial);
        BarrierPath path = new(model, polytope, ball, SmoothingKind.Barrier, system, tracker, ComputeThreadPool.Serial);
        path.Run(start, model.MoveTo(start));
        Assert.True(tracker.Closed);
        Near.Equal(169.0 / 9, tracker.Bounds.Upper, 1e-7);
    }

    [Fact]
    public void A_gap_beyond_rounding_is_not_claimed()
    {
        RobustOptions options = new() { Gap = 1e-15 };
        RobustSolution solution = RobustSolver.Solve(new Depot(Triangle, true), Field, Ball.FromWorst(5, 1), options);
        Assert.False(solution.Certified);
        Assert.InRange(169.0 / 9, solution.Bounds.Lower!.Value, solution.Bounds.Upper * (1 + 1e-15));
    }

    [Fact]
    public void Impossible_constraints_are_refused()
    {
        LinearConstraints empty = Field.WithInequality([1, 1], -1).WithInequality([-1, -1], -1);
        Assert.Throws<InputException>(
            () => RobustSolver.Solve(new Depot(Triangle, true), empty, Ball.FromRadius(5, 1)));
    }

    /// <summary>The squared distance to each customer.</summary>
    private sealed class Depot(double[][] customers, bool hessian) : IConvexCost
    {
        public double Value(Vector<double> x, int outcome) => Math.Pow(Gradient(x, outcome).L2Norm(), 2) / 4;

        public Vector<double> Gradient(Vector<double> x, int outcome) =>
            2 * (x - Vector<double>.Build.Dense(customers[outcome]));

        public Matrix<double> Hessian(Vector<double> x, int outcome) =>
            hessian ? 2 * Matrix<double>.Build.DenseIdentity(2) : null;
    }

    private sealed class Game(double[][] losses) : IConvexCost
    {
        public double Value(Vector<double> x, int outcome) => x * Gradient(x, outcome);

        public Vector<double> Gradient(Vector<double> x, int outcome) => Vector<double>.Build.Dense(losses[outcome]);
    }
}
