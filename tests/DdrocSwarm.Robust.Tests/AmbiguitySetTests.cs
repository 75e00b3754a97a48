using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust.Tests;

public class AmbiguitySetTests
{
    private const int GridSteps = 120;

    public static TheoryData<BallKind, int> Cases => TheoryRows.Of(
        from kind in new[] { BallKind.Variation, BallKind.Transport, BallKind.ChiSquare }
        from seed in Enumerable.Range(1, 15)
        select (kind, seed));

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 15)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void On_three_outcomes_the_worst_case_and_the_members_match_a_fine_grid(BallKind kind, int seed)
    {
        // The outcomes lie on a line, where the transport distance is the area between the cumulative distributions.
        RandomStream random = new(seed);
        double[] places = [0, 0.2 + random.NextDouble(), 1.5 + random.NextDouble()];
        double[] weights = Vectors.Of(3, i => seed % 5 == i ? 0 : 0.2 + random.NextDouble());
        double[] costs = Vectors.Of(3, _ => random.NextDouble());
        Ball ball = Create(kind, weights, 0.1 + 1.2 * random.NextDouble(), (a, b) => Math.Abs(places[a] - places[b]));

        double brute = double.NegativeInfinity;
        foreach (double[] q in Grid())
        {
            double distance = Distance(q);
            Assert.True(ball.Contains(q) == distance <= ball.Radius);
            if (distance <= ball.Radius)
                brute = Math.Max(brute, Vectors.Dot(q, costs));
        }
        Assert.InRange(ball.WorstCase(costs), brute - 1e-12, brute + 2.0 / GridSteps);
        Assert.InRange(Distance([.. ball.WorstDistribution(costs)]), 0, ball.Radius + 1e-12);

        double Distance(double[] q)
        {
            double[] change = Vectors.Of(3, i => q[i] - ball.Nominal[i]);
            return kind switch
            {
                BallKind.Variation => change.Sum(Math.Abs) / 2,
                BallKind.Transport => Math.Abs(change[0]) * places[1] + Math.Abs(change[2]) * (places[2] - places[1]),
                _ => Math.Sqrt(change.Select((d, i) => d == 0 ? 0 : d * d / ball.Nominal[i]).Sum()),
            };
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_worst_distribution_is_a_member_that_meets_the_dual_bound(BallKind kind, int seed)
    {
        (Ball ball, double[] costs, double[][] distances) = Problem(kind, seed);
        Assert.True(ball.Contains(ball.WorstDistribution(costs)));
        Assert.Equal(LeastOfConvex(Dual, kind == BallKind.ChiSquare ? -1e5 : 0, 1e4), ball.WorstCase(costs), 1e-7);
        foreach (SmoothingKind smoothing in Enum.GetValues<SmoothingKind>())
            Assert.Equal(ball.WorstCase(costs), ball.Smoothed(costs, 1e-8, smoothing).Value, 1e-4);

        double Dual(double t)
        {
            if (kind == BallKind.ChiSquare)
            {
                double squares = Weights.Mean(ball.Nominal, [.. costs.Select(c => Math.Pow(Math.Max(c - t, 0), 2))]);
                return t + Math.Sqrt((1 + ball.Radius * ball.Radius) * squares);
            }
            double[] best = Vectors.Of(costs.Length, i => costs.Select((c, j) => c - t * distances[i][j]).Max());
            return t * ball.Radius + Weights.Mean(ball.Nominal, best);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_smoothings_derivatives_match_differences(BallKind kind, int seed)
    {
        (Ball ball, double[] costs, _) = Problem(kind, seed);
        double[] direction = Vectors.Of(costs.Length, i => Math.Sin(i + 1));
        foreach (SmoothingKind smoothing in Enum.GetValues<SmoothingKind>())
        {
            SmoothCase here = ball.Smoothed(costs, 0.5, smoothing);
            SmoothCase ahead = ball.Smoothed(Vectors.Plus(costs, 1e-4, direction), 0.5, smoothing);
            SmoothCase behind = ball.Smoothed(Vectors.Plus(costs, -1e-4, direction), 0.5, smoothing);
            Assert.True(ball.Contains(here.Adversary));
            Assert.Equal((ahead.Value - behind.Value) / 2e-4, Vectors.Dot(here.Adversary, direction), 1e-7);
            double[] change = here.Hessian.Times(direction);
            for (int i = 0; i < costs.Length; i++)
                Assert.Equal((ahead.Adversary[i] - behind.Adversary[i]) / 2e-4, change[i], 1e-6);

            DenseMatrix jacobian = new(costs.Length, 1);
            for (int i = 0; i < costs.Length; i++)
                jacobian[i, 0] = direction[i];
            DenseMatrix curvature = new(1, 1);
            here.Hessian.AddTo(curvature, 3, jacobian, ComputeThreadPool.Serial);
            Assert.Equal(3 * Vectors.Dot(change, direction), curvature[0, 0], 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Draws_and_projections_are_members_even_beside_infinite_costs(BallKind kind, int seed)
    {
        (Ball ball, double[] costs, _) = Problem(kind, seed);
        RandomStream random = new(seed);
        Assert.True(ball.Contains(ball.RandomMember(ref random)));
        Assert.True(ball.Contains(ball.Project(costs)));
        Near.Equal(ball.WorstDistribution(costs), ball.Project([.. ball.WorstDistribution(costs)]), 1e-9);
        foreach (double huge in new[] { double.MaxValue, double.PositiveInfinity })
        {
            costs[1] = huge;
            Assert.True(ball.Contains(ball.WorstDistribution(costs)));
            Assert.True(ball.WorstDistribution(costs)[1] > ball.Nominal[1]);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_weight_reaches_an_outcome_that_a_selection_leaves_unweighted(BallKind kind, int seed)
    {
        Ball selected = Problem(kind, seed).Ball.Select([2, 1, 2], [true, true, false]);
        Assert.False(selected.CanOccur(2));
        Assert.Equal(0, selected.WorstDistribution([1, 2, 100])[2]);
        Assert.Equal(0, selected.Smoothed([1, 2, 100], 1).Adversary[2]);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_earth_movers_distance_is_that_of_the_best_permutation(int seed)
    {
        // Each distribution is six equal lumps, so some best plan moves each lump whole.
        RandomStream random = new(seed);
        double[][] distances = RandomDistances(5, seed);
        int[] from = new int[6];
        int[] to = new int[6];
        for (int lump = 0; lump < 6; lump++)
        {
            from[lump] = random.NextInt(5);
            to[lump] = random.NextInt(5);
        }
        Assert.Equal(Cheapest(0, 0) / 6, EarthMover.Distance(Shares(from), Shares(to), distances), 1e-12);

        static double[] Shares(int[] lumps) => Vectors.Of(5, i => lumps.Count(place => place == i) / 6.0);

        double Cheapest(int lump, int taken) => lump == 6
            ? 0
            : Enumerable.Range(0, 6)
                .Where(other => (taken >> other & 1) == 0)
                .Min(other => distances[from[lump]][to[other]] + Cheapest(lump + 1, taken | 1 << other));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_ratio_ball_lies_inside_its_variation_ball(int seed)
    {
        // A member keeps at least 1/(1 + d) of the nominal weight in place.
        (Ball other, double[] costs, _) = Problem(BallKind.Variation, seed);
        Ball ratio = Ball.FromWeights(other.Nominal, 0.4 * seed);
        Ball variation = other.WithRadius(ratio.Radius / (1 + ratio.Radius));
        RandomStream random = new(seed);
        Assert.True(variation.Contains(ratio.RandomMember(ref random)));
        Assert.True(variation.Contains(ratio.WorstDistribution(costs)));
    }

    [Theory]
    [InlineData(2, 30)]
    [InlineData(10, 60)]
    [InlineData(40, 300)]
    public void A_variation_ball_from_counts_covers_the_truth_and_half_of_it_would_not(int outcomes, int draws)
    {
        const int Trials = 1000;
        RandomStream random = new(outcomes);
        double[] truth = [.. Weights.Uniform(outcomes)];
        int covered = 0;
        int coveredByHalf = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            long[] counts = new long[outcomes];
            for (int draw = 0; draw < draws; draw++)
                counts[random.NextInt(outcomes)]++;
            Ball ball = Ball.VariationFromCounts(counts, 0.9);
            covered += ball.Contains(truth) ? 1 : 0;
            coveredByHalf += ball.WithRadius(ball.Radius / 2).Contains(truth) ? 1 : 0;
        }
        Assert.InRange(covered, 0.9 * Trials, Trials);
        Assert.InRange(coveredByHalf, 0, 0.9 * Trials);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bad_distance_is_refused(double distance)
    {
        InputException error = Assert.Throws<InputException>(() => Ball.Transport([1, 1], 1, (_, _) => distance));
        Assert.Contains("from outcome 0 to outcome 1", error.Cause);
    }

    internal static Ball Create(BallKind kind, double[] weights, double radius, Func<int, int, double> distance) =>
        kind == BallKind.Transport ? Ball.Transport(weights, radius, distance) : Ball.Of(kind, weights, radius);

    // Transport distances are neither symmetric nor a metric. Every third problem has an outcome of weight 0.
    private static (Ball Ball, double[] Costs, double[][] Distances) Problem(BallKind kind, int seed)
    {
        RandomStream random = new(seed);
        int count = 3 + random.NextInt(10);
        double[] weights = Vectors.Of(count, i => i == 0 && seed % 3 == 0 ? 0 : 0.02 + random.NextDouble());
        double[] costs = Vectors.Of(count, _ => Math.Round(20 * random.NextDouble() - 4, seed % 2));
        double[][] distances = kind == BallKind.Transport
            ? RandomDistances(count, seed)
            : [.. Enumerable.Range(0, count).Select(i => Vectors.Of(count, j => i == j ? 0 : 1))];
        double radius = new[] { 0.01, 0.2, 0.7, 2, 50 }[seed % 5];
        return (Create(kind, weights, radius, (a, b) => distances[a][b]), costs, distances);
    }

    private static double[][] RandomDistances(int count, int seed)
    {
        RandomStream random = new(seed, 1);
        double[] Row(int i) => Vectors.Of(count, j => i == j ? 0 : 0.1 + 3 * random.NextDouble());
        return [.. Enumerable.Range(0, count).Select(Row)];
    }

    private static IEnumerable<double[]> Grid() =>
        from a in Enumerable.Range(0, GridSteps + 1)
        from b in Enumerable.Range(0, GridSteps + 1 - a)
        select new[] { a, b, GridSteps - a - b }.Select(steps => (double)steps / GridSteps).ToArray();

    private static double LeastOfConvex(Func<double, double> function, double low, double high)
    {
        for (int step = 0; step < 200; step++)
        {
            double third = (high - low) / 3;
            if (function(low + third) < function(high - third))
                high -= third;
            else
                low += third;
        }
        return function(low);
    }
}
