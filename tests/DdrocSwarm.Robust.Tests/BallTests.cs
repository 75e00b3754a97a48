using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust.Tests;

public class BallTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    private static (Ball Ball, double[] Costs) Case(int seed)
    {
        RandomStream random = new(seed);
        int count = 2 + random.NextInt(7);
        double[] weights = Vectors.Of(count, _ => 0.02 + random.NextDouble());
        double radius = seed % 8 == 0 ? 0 : 3 * random.NextExponential();
        double[] costs = Vectors.Of(count, _ => 100 * random.NextDouble() - 20);
        return (Ball.FromWeights(weights, radius), costs);
    }

    // At a vertex every outcome is empty or full, but for one that takes the rest.
    private static IEnumerable<double[]> Vertices(Ball ball)
    {
        for (int full = 0; full < 1 << ball.Count; full++)
        {
            for (int free = 0; free < ball.Count; free++)
            {
                double[] q = Vectors.Of(ball.Count, i => i != free && (full >> i & 1) == 1 ? ball.Cap(i) : 0);
                q[free] = 1 - q.Sum();
                if (q[free] >= 0 && q[free] <= ball.Cap(free) + 1e-12)
                    yield return q;
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_knapsack_the_vertices_the_value_at_risk_and_the_dual_agree(int seed)
    {
        (Ball ball, double[] costs) = Case(seed);
        double brute = Vertices(ball).Max(q => Vectors.Dot(q, costs));
        Assert.Equal(brute, ball.WorstCase(costs), 1e-10);
        Assert.True(ball.Contains(ball.WorstDistribution(costs)));
        double ValueAtRiskForm(double s) => s + costs.Select((cost, i) => ball.Cap(i) * Math.Max(cost - s, 0)).Sum();
        Assert.Equal(brute, costs.Min(ValueAtRiskForm), 1e-10);
        foreach (SmoothingKind kind in Enum.GetValues<SmoothingKind>())
        {
            SmoothCase smooth = ball.Smoothed(costs, 1e-8, kind);
            Assert.Equal(brute, smooth.Value, 1e-5);
            Assert.Equal(brute, Vectors.Dot(smooth.Adversary, costs), 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_smoothings_gradient_is_its_adversary(int seed)
    {
        (Ball ball, double[] costs) = Case(seed);
        foreach (SmoothingKind kind in Enum.GetValues<SmoothingKind>())
        {
            double[] direction = Vectors.Of(costs.Length, i => Math.Sin(i + 1));
            SmoothCase here = ball.Smoothed(costs, 2, kind);
            SmoothCase ahead = ball.Smoothed(Vectors.Plus(costs, 1e-4, direction), 2, kind);
            SmoothCase behind = ball.Smoothed(Vectors.Plus(costs, -1e-4, direction), 2, kind);
            Assert.Equal((ahead.Value - behind.Value) / 2e-4, Vectors.Dot(here.Adversary, direction), 1e-7);
            foreach ((int i, double change) in here.Hessian.Times(direction).Index())
                Assert.Equal((ahead.Adversary[i] - behind.Adversary[i]) / 2e-4, change, 1e-7);
        }
    }

    [Fact]
    public void The_exponential_form_survives_costs_that_would_overflow_it()
    {
        SmoothCase smooth = Ball.FromWorst(4, 2).Smoothed([1e300, 5e299, -1e300, 0], 1e285, SmoothingKind.Exponential);
        Near.Equal(7.5e299, smooth.Value, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Worst_c_is_the_mean_of_the_c_highest(int seed)
    {
        (_, double[] costs) = Case(seed);
        for (int c = 1; c <= costs.Length; c++)
        {
            double mean = costs.OrderDescending().Take(c).Average();
            Assert.Equal(mean, Ball.FromWorst(costs.Length, c).WorstCase(costs), 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void From_radius_1_the_ball_lies_inside_its_total_variation_ball(int seed)
    {
        Ball ball = Case(seed).Ball.WithRadius(1 + seed % 5 / 3.0);
        RandomStream random = new(seed);
        double[] member = [.. ball.RandomMember(ref random)];
        Assert.True(ball.Contains(member));
        foreach (double[] q in Vertices(ball).Append(member))
            Assert.True(q.Zip(ball.Nominal, (a, b) => Math.Abs(a - b)).Sum() <= ball.Radius + 1e-12);
    }

    [Fact]
    public void Below_radius_1_it_need_not() =>
        Assert.Contains(Vertices(Ball.FromRadius(3, 0.5)), q => q.Sum(share => Math.Abs(share - 1.0 / 3)) > 0.5);

    [Fact]
    public void Counts_give_the_Clopper_Pearson_caps()
    {
        // With no event in n the limit solves (1 − u)ⁿ = α/m, and with all n it is 1.
        Ball ball = Ball.FromCounts([0, 30], 0.9);
        Near.Equal([1 - Math.Pow(0.05, 1.0 / 30), 1], [ball.Cap(0), ball.Cap(1)], 1e-10);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bad_radius_is_refused(double radius) =>
        Assert.Contains("radius", Assert.Throws<InputException>(() => Ball.FromRadius(3, radius)).Cause);
}
