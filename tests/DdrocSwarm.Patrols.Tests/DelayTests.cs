using DdrocSwarm.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Patrols.Tests;

public class DelayTests
{
    private static readonly PlanOptions Plain = new() { Compare = false };

    public static TheoryData<int, Clock, int> Chains => TheoryRows.Of(
        from seed in Enumerable.Range(1, 4)
        from clock in Enum.GetValues<Clock>()
        from copies in new[] { 1, 3 }
        select (seed, clock, copies));

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(31)]
    public void The_closed_forms_hold(int m)
    {
        Check((m * m - 1) / 6.0, MapGenerators.Ring(m));
        Check((m - 1.0) * (m - 1) / m, MapGenerators.Complete(m));
        Check((m - 1) / 2.0, Maps.OneWayRing(m));

        static void Check(double expected, SiteMap map)
        {
            Plan plan = Planner.Evaluate(map, Walks.Random(map), Plain);
            Assert.All(plan.Delays, delay => Near.Equal(expected, delay, 1e-11));
            Near.Equal(expected + 1, plan.Figures.Kemeny, 1e-11);
            Near.Equal(Math.Log2(map.LinksFrom(0).Length), plan.Figures.EntropyRate, 1e-11);
            Plan inSeconds = Planner.Evaluate(map.WithClock(Clock.Seconds), Walks.Random(map), Plain);
            Assert.All(inSeconds.Delays, delay => Near.Equal(expected + 0.5, delay, 1e-11));
        }
    }

    [Theory]
    [MemberData(nameof(Chains))]
    public void One_factorisation_matches_a_solve_for_each_site(int seed, Clock clock, int copies)
    {
        SiteMap map = Maps.RandomOneWay(14, 12, clock, seed);
        Patrol patrol = Maps.RandomChain(map, copies, seed);
        Near.Equal(BruteForce.Delays(patrol, 14, clock), SoloDelays.Of(patrol, map), 1e-10);
        Near.Equal(BruteForce.Stationary(patrol), SteadyState.Of(patrol).States, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Chains))]
    public void The_gradient_matches_differences(int seed, Clock clock, int copies)
    {
        SiteMap map = Maps.RandomOneWay(9, 10, clock, seed);
        Patrol patrol = Maps.RandomChain(map, copies, seed);
        double[] weights = Maps.RandomWeights(9, seed);
        double[] prices = Maps.RandomWeights(9, seed + 50, 3);
        double[] p = ChainShape.Probabilities(patrol);
        double[] other = ChainShape.Probabilities(Maps.RandomChain(map, copies, seed + 100));
        double[] direction = Vectors.Plus(other, -1, p);
        ChainAlgebra algebra = new(ChainShape.Of(patrol), clock);
        double difference = (At(1e-5) - At(-1e-5)) / 2e-5;
        algebra.Delays(p);
        Near.Equal(difference, Vectors.Dot(algebra.Gradient(weights, prices), direction), 1e-6);

        double At(double step)
        {
            double[] delays = algebra.Delays(Vectors.Plus(p, step, direction));
            return Vectors.Dot(weights, delays) + Vectors.Dot(prices, algebra.SiteShares);
        }
    }

    [Fact]
    public void The_Kemeny_constant_matches_the_eigenvalues()
    {
        SiteMap map = Maps.RandomOneWay(10, 9, Clock.Seconds, 3);
        Patrol patrol = Maps.RandomChain(map, 1, 3);
        Matrix<double> transitions = Matrix<double>.Build.DenseOfMatrix(patrol.ToMatrix());
        double expected = 1 + transitions.Evd().EigenValues
            .Where(value => (value - 1).Magnitude > 1e-9)
            .Sum(value => (1 / (1 - value)).Real);
        Near.Equal(expected, Planner.Evaluate(map, patrol, Plain).Figures.Kemeny, 1e-9);
    }

    [Theory]
    [InlineData(1e-12, 1e-12)]
    [InlineData(1e-15, 0.5)]
    [InlineData(0.3, 1e-100)]
    public void Tiny_probabilities_keep_their_accuracy(double there, double back)
    {
        SiteMap map = Maps.Path(2);
        Plan plan = Planner.Evaluate(map, FromRows(map, [1 - there, there], [back, 1 - back]));
        Assert.Equal(1, plan.Delays[0] / (there / (there + back) / back), 1e-9);
        Assert.Equal(1, plan.Delays[1] / (back / (there + back) / there), 1e-9);
    }

    [Fact]
    public void A_chain_with_a_strong_drift_keeps_its_short_delays_beside_vast_ones()
    {
        const int M = 30;
        List<Move> flows = [];
        for (int site = 0; site < M; site++)
        {
            flows.Add(new Move(site, Math.Min(site + 1, M - 1), 0.99, 1));
            flows.Add(new Move(site, Math.Max(site - 1, 0), 0.01, 1));
        }

        double[] delays = SoloDelays.Of(Patrol.FromFlows(Enumerable.Range(0, M), flows), Maps.Path(M));

        // In a birth-and-death chain the time to cross a link is the mass behind it over the flow across it.
        double[] pi = Vectors.Of(M, site => Math.Pow(99, site - M + 1));
        for (int site = 0; site < M; site++)
        {
            double expected = 0;
            for (int link = 0; link < M - 1; link++)
            {
                double behind = (link < site ? pi[..(link + 1)] : pi[(link + 1)..]).Sum();
                expected += behind * behind / (0.99 * pi[link]) / pi.Sum();
            }
            Near.Equal(expected, delays[site], 1e-9);
        }
    }

    [Fact]
    public void A_reducible_chain_or_a_move_off_the_map_is_refused_by_name()
    {
        SiteMap map = Maps.Path(3);
        Assert.Contains("'s2' cannot be reached", Refusal([0, 1, 0], [1, 0, 0], [0, 1, 0]));
        Assert.Contains("from 's2' to 's0'", Refusal([0, 1, 0], [0, 0, 1], [1, 0, 0]));

        string Refusal(params double[][] rows) => Assert.Throws<InputException>(() => FromRows(map, rows)).Cause;
    }

    private static Patrol FromRows(SiteMap map, params double[][] rows) =>
        Patrol.FromMatrix(map, Matrix<double>.Build.DenseOfRowArrays(rows));
}
