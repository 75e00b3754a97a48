using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class OtherBallTests
{
    private static readonly BallKind[] OtherKinds = [BallKind.Variation, BallKind.Transport, BallKind.ChiSquare];
    private static readonly PlanOptions Reversible = new() { Kind = PatrolKind.Reversible, Compare = false };

    public static TheoryData<BallKind> Kinds => [.. OtherKinds];

    public static TheoryData<BallKind, int> Cases =>
        TheoryRows.Of(from kind in OtherKinds from seed in Enumerable.Range(1, 12) select (kind, seed));

    [Fact]
    public void A_design_against_a_transport_ball_on_too_many_sites_is_refused_with_the_limit()
    {
        const int Sites = 2001;
        double[] row = new double[Sites];
        row[^1] = 1;
        Ball ball = Ball.Transport(Weights.Uniform(Sites), radius: 1, [.. Enumerable.Repeat(row, Sites)]);
        PlanningProblem small = PlanningProblem.From(Maps.Path(3), Reversible, [], null, default);

        var refusal = Assert.Throws<InputException>(() => Planner.DesignerFor(small with { Ball = ball }));

        Assert.Contains("up to 2,000 sites", refusal.Cause);
        Assert.NotNull(Planner.DesignerFor(small with { Ball = ball.WithRadius(0) }));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_reversible_plan_is_certified_and_is_the_best_reply_to_its_saddle(BallKind kind, int seed)
    {
        SiteMap map = Maps.Random(3 + seed, seed % 3 * 2, seed % 2 == 0 ? Clock.Steps : Clock.Seconds, seed);
        double[] weights = Maps.RandomWeights(map.Count, seed, 2);
        weights[0] *= seed % 3;
        PlanOptions options = Reversible with
        {
            Ball = map.BallOf(kind, weights, new[] { 1e-7, 0.05, 0.4, 2, 1e4 }[seed % 5]),
            Visits = seed % 4 == 1 ? Visits.Free : null,
        };

        Plan plan = Planner.Solve(map, options);

        BruteForce.AssertSound(plan);
        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Assert.True(plan.Ball.Contains(plan.Saddle));
        // The fast path, which knows nothing of these balls, checks the lower bound.
        Plan reply = Planner.Solve(map, options with { Ball = Ball.FromWeights(plan.Saddle, 0) });
        Assert.InRange(reply.WorstCase, plan.LowerBound.Value, plan.WorstCase * (1 + 1e-6));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Radius_0_gives_the_SOC_design_and_sparse_algebra_agrees(BallKind kind)
    {
        SiteMap map = Maps.Random(12, 6, Clock.Seconds, 3);
        double[] weights = Maps.RandomWeights(12, 3);
        Plan soc = Planner.Solve(map, Reversible with { Ball = Ball.FromWeights(weights, 0) });
        Plan point = Planner.Solve(map, Reversible with { Ball = map.BallOf(kind, weights, 0) });
        Near.Equal(soc.WorstCase, point.WorstCase, 1e-6);

        PlanOptions robust = Reversible with { Ball = map.BallOf(kind, weights, 0.3) };
        Plan sparse = Planner.Solve(map, robust with { Sparse = true, Gap = 1e-4 });
        Assert.Equal(PlanStatus.Optimal, sparse.Status);
        Near.Equal(Planner.Solve(map, robust).WorstCase, sparse.WorstCase, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Local_designs_teams_and_the_bound_take_any_ball(BallKind kind)
    {
        SiteMap map = Maps.Random(5, 2, Clock.Seconds, 2);
        Ball ball = map.BallOf(kind, [9, 0, 1, 1, 3], kind == BallKind.Transport ? 3 : 0.4);
        PlanOptions options = new() { Ball = ball, Compare = false };

        Plan solo = Planner.Solve(map, options with { Bound = true });
        BruteForce.AssertSound(solo);
        Assert.True(ball.Contains(solo.Saddle));
        Assert.InRange(solo.AnyPatrolBound.Value, 0.5 * solo.WorstCase, solo.WorstCase);
        Plan soc = Planner.Solve(map, options with { Ball = ball.WithRadius(0) });
        Assert.True(solo.WorstCase < ball.WorstCase(soc.Delays));

        foreach (TeamKind team in Enum.GetValues<TeamKind>())
        {
            Plan pair = Planner.Solve(map, options with { Robots = 2, Team = team });
            BruteForce.AssertSound(pair);
            Assert.True(pair.WorstCase < solo.WorstCase);
        }
    }

    [Fact]
    public void A_transport_ball_goes_by_the_shortest_travel_times_of_its_map()
    {
        // All the weight is at 'a', and the way from there to 'c' takes 2 + 3, so a radius of 1 moves a fifth of it.
        Link[] links = [new(0, 1, 2), new(1, 2, 3), new(2, 0, 1), new(0, 2, 9)];
        SiteMap map = SiteMap.FromLinks(["a", "b", "c"], links, Clock.Seconds);
        Near.Equal([0.8, 0, 0.2], map.TransportBall([1, 0, 0], 1).WorstDistribution([0, 0, 1]), 1e-12);

        PlanOptions foreign = new() { Ball = Ball.Transport([1, 1, 1], 1, (_, _) => 1) };
        Assert.Contains("TransportBall", Assert.Throws<InputException>(() => Planner.Solve(map, foreign)).Remedy);
    }
}
