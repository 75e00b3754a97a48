using DdrocSwarm.Patrols;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Dispatch.Tests;

/// <summary>Small plans on a yard of two rows of three sites, 10 m apart: a b c above d e f.</summary>
internal static class Plans
{
    public static SiteMap Yard { get; } = SiteMap.FromLinks(
        ["a", "b", "c", "d", "e", "f"],
        new[] { (0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5) }.Select(at => new Link(at.Item1, at.Item2, 10)),
        Clock.Seconds,
        Enumerable.Range(0, 6).Select(site => new Position(10 * (site % 3), -10 * (site / 3)))).TwoWay();

    /// <summary>A chain whose choices are far from even, so that wrong draws show.</summary>
    public static Matrix<double> Chain { get; } = Matrix<double>.Build.DenseOfArray(new[,]
    {
        { 0, 0.8, 0, 0.2, 0, 0 },
        { 0.15, 0, 0.6, 0, 0.25, 0 },
        { 0, 0.3, 0, 0, 0, 0.7 },
        { 0.75, 0, 0, 0, 0.25, 0 },
        { 0, 0.2, 0, 0.6, 0, 0.2 },
        { 0, 0, 0.3, 0, 0.7, 0 },
    });

    public static Plan Shared(int robots, Matrix<double> chain = null) => Planner.Evaluate(
        Yard, Patrol.FromMatrix(Yard, chain ?? Chain, stay: 4), new PlanOptions { Robots = robots, Compare = false });

    public static Plan Team(int robots, TeamKind team) =>
        Planner.Solve(Yard, new PlanOptions { Robots = robots, Team = team, Stay = null, Compare = false });

    /// <summary>Robots in step round the edge of the yard.</summary>
    public static Plan Spaced(int robots)
    {
        IEnumerable<Move> moves = Enumerable.Range(0, 6).Select(state => new Move(state, (state + 1) % 6, 1, 10));
        PlanOptions options = new() { Robots = robots, Team = TeamKind.Spaced, Compare = false };
        return Planner.Evaluate(Yard, Patrol.FromMoves([0, 1, 2, 5, 4, 3], moves), options);
    }

    public static void AssertOnLinks(IEnumerable<(string From, string To)> driven) =>
        Assert.All(driven.Where(move => move.From != MessageWriter.TemporaryNodeId), move =>
            Assert.Contains(Yard.Links, link => (Yard.Sites[link.From], Yard.Sites[link.To]) == move));

    /// <summary>Pearson's test of moves against a chain. It raises a false alarm once in a million runs.</summary>
    public static void AssertFit(IEnumerable<(string From, string To)> moves, Matrix<double> chain)
    {
        Matrix<double> counts = Matrix<double>.Build.Dense(6, 6);
        foreach ((string from, string to) in moves)
            counts[Yard.Sites.IndexOf(from), Yard.Sites.IndexOf(to)]++;
        double statistic = 0;
        int freedom = -chain.RowCount;
        foreach ((int from, int to, double chance) in chain.EnumerateIndexed())
        {
            if (chance == 0)
            {
                Assert.Equal(0, counts[from, to]);
                continue;
            }
            double expected = counts.Row(from).Sum() * chance;
            statistic += Math.Pow(counts[from, to] - expected, 2) / expected;
            freedom++;
        }
        Assert.InRange(ChiSquared.CDF(freedom, statistic), 0, 1 - 1e-6);
    }

    public static IEnumerable<(string From, string To)> MovesOf(IEnumerable<string> sites) => sites.Zip(sites.Skip(1));
}
