using DdrocSwarm.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust.Tests;

public class RobustConstraintTests
{
    private static readonly LinearConstraints Line = LinearConstraints.FromBounds([-20], [20]);
    private static readonly Ball Certain = Ball.FromRadius(1, 0);

    public static TheoryData<BallKind, int> Cases => TheoryRows.Of(
        from kind in Enum.GetValues<BallKind>() from seed in Enumerable.Range(1, 8) select (kind, seed));

    [Theory]
    [MemberData(nameof(Cases))]
    public void On_a_line_the_optimum_is_where_the_constraint_starts_to_hold(BallKind kind, int seed)
    {
        // The customers lie below 3 and the clinics above 8, so the depot goes up until the clinics are near enough.
        RandomStream random = new(seed);
        SquaredDistance customers = new(Vectors.Of(6, _ => 3 * random.NextDouble()));
        SquaredDistance clinics = new(Vectors.Of(4, _ => 8 + 2 * random.NextDouble()));
        Ball customerBall = RandomBall(customers);
        Ball clinicBall = RandomBall(clinics);
        double best = 4 + 3 * random.NextDouble();
        double bound = clinics.WorstCase(clinicBall, best);
        RobustOptions options = new()
        {
            Method = seed % 4 == 0 ? SolveMethod.Dual : SolveMethod.Newton,
            Constraints = [new("clinics", clinics, clinicBall, bound), new("loose", clinics, clinicBall, 3 * bound)],
        };

        RobustSolution solution = RobustSolver.Solve(customers, Line, customerBall, options);

        Assert.True(solution.Certified, solution.Bounds.ToString());
        Assert.True(clinics.WorstCase(clinicBall, solution.Decision[0]) <= bound);
        Assert.InRange(customers.WorstCase(customerBall, best), solution.Bounds.Lower.Value, solution.Bounds.Upper);
        Assert.InRange(solution.Bounds.Gap, 0, 1e-6);
        Assert.True(customerBall.Contains(solution.Saddle));
        Near.Equal([-Slope(customers, customerBall) / Slope(clinics, clinicBall), 0], solution.Multipliers, 1e-3);
        Assert.True(RobustSolver.Solve(customers, Line, customerBall).Certified);

        Ball RandomBall(SquaredDistance cost) => AmbiguitySetTests.Create(
            kind, Vectors.Of(cost.Places.Length, _ => 0.1 + random.NextDouble()), 0.3, cost.Between);

        double Slope(SquaredDistance cost, Ball ball) =>
            cost.WorstCase(ball, best + 1e-5) - cost.WorstCase(ball, best - 1e-5);
    }

    [Fact]
    public void A_constraint_that_the_optimum_keeps_costs_nothing()
    {
        RobustOptions options = new() { Constraints = [Within("far", 0, 100)] };
        RobustSolution solution = RobustSolver.Solve(new SquaredDistance([1, 3]), Line, Ball.FromWorst(2, 1), options);
        Assert.True(solution.Certified);
        Near.Equal(2, solution.Decision[0], 1e-5);
        Assert.Equal(0, Assert.Single(solution.Multipliers));
    }

    [Fact]
    public void A_conflict_is_proved_and_named_and_its_remedy_works()
    {
        // Nothing is within 2 of both −5 and 5. The middle is 5 from each.
        InputException error = Assert.Throws<InputException>(() => Solve(4));
        Assert.Equal("It is proved that no decision keeps 'west', 'east'.", error.Cause);
        Assert.Equal("These bounds would do: 25.01 for 'west', 25.01 for 'east'.", error.Remedy);
        Assert.True(Solve(25.01).Certified);
        Assert.StartsWith("No decision was found", Assert.Throws<InputException>(() => Solve(25)).Cause);

        static RobustSolution Solve(double bound)
        {
            RobustOptions options = new()
            {
                Constraints = [Within("west", -5, bound), Within("idle", 1, 50), Within("east", 5, bound)],
            };
            return RobustSolver.Solve(new SquaredDistance([9]), Line, Certain, options);
        }
    }

    private static RobustConstraint Within(string name, double place, double squaredDistance) =>
        new(name, new SquaredDistance([place]), Certain, squaredDistance);

    private sealed record SquaredDistance(double[] Places) : IConvexCost
    {
        public double Value(Vector<double> x, int outcome) => Math.Pow(x[0] - Places[outcome], 2);

        public Vector<double> Gradient(Vector<double> x, int outcome) => 2 * (x - Places[outcome]);

        public double Between(int a, int b) => Math.Abs(Places[a] - Places[b]);

        public double WorstCase(Ball ball, double x) => ball.WorstCase([.. Places.Select(p => Math.Pow(x - p, 2))]);
    }
}
