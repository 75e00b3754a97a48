using System.Collections.Immutable;
using MathNet.Numerics.Statistics;

namespace DdrocSwarm.Patrols;

/// <summary>One of the paper's Watts-Strogatz tables, made again.</summary>
/// <param name="Sites">The size of the graphs.</param>
/// <param name="Worst">The c of each row and of each design; the last is all sites, the SOC design.</param>
/// <param name="Published">The paper's values, by row and then by design.</param>
/// <param name="Graphs">The table of each random graph.</param>
internal sealed record Reproduction(
    int Sites,
    ImmutableArray<int> Worst,
    ImmutableArray<ImmutableArray<double>> Published,
    ImmutableArray<Sweep> Graphs)
{
    private const int GraphsPerTable = 5;
    private const int NeighboursEachSide = 2;
    private const double Rewiring = 0.05;

    // Table I of Shida and Ito,
    // "Discrete Distributionally Robust Optimal Control with Explicitly Constrained Optimization".
    private static readonly Reproduction[] PublishedTables =
    [
        new(36, [1, 9, 18, 36],
        [
            [84.0, 86.2, 87.4, 88.8],
            [82.0, 81.3, 82.0, 83.2],
            [79.5, 78.5, 78.5, 79.2],
            [74.1, 73.3, 72.8, 72.4],
        ], []),
        new(54, [1, 18, 27, 54],
        [
            [162.9, 167.9, 170.5, 173.0],
            [159.7, 157.9, 159.3, 161.2],
            [155.1, 153.1, 152.7, 154.1],
            [142.9, 141.4, 140.1, 139.3],
        ], []),
    ];

    public bool EachDesignWinsItsRow => Graphs.All(graph => Enumerable.Range(0, Worst.Length).All(graph.WinsItsRow));

    /// <summary>Both of the paper's tables, each from five seeded graphs.</summary>
    public static Reproduction[] OfPaper(
        PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation)
    {
        return [.. PublishedTables.Select(table => table with { Graphs = [.. Sweeps(table)] })];

        IEnumerable<Sweep> Sweeps(Reproduction table)
        {
            for (int graph = 1; graph <= GraphsPerTable; graph++)
            {
                long seed = GraphsPerTable * (options.Seed - 1) + graph;
                SiteMap map = MapGenerators.WattsStrogatz(table.Sites, NeighboursEachSide, Rewiring, seed);
                Sweeper sweeper = new(map, options, progress, cancellation);
                yield return sweeper.OverBalls(SweepAxis.Worst, table.Worst.Select(count => (double)count));
            }
        }
    }

    public double Mean(int row, int design) => Graphs.Average(graph => graph.Cell(row, design));

    /// <summary>The standard deviation between graphs.</summary>
    public double Spread(int row, int design) => Graphs.Select(graph => graph.Cell(row, design)).StandardDeviation();
}
