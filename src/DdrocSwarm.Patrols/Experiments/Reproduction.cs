using System.Collections.Immutable;
using MathNet.Numerics.Statistics;

namespace DdrocSwarm.Patrols;

/// <summary>One of the paper's Watts-Strogatz tables, made again.</summary>
/// <param name="Sites">The size of the graphs.</param>
/// <param name="Worst">The c of each row and of each design; the last is all sites, the SOC design.</param>
/// <param name="Published">The paper's values, by row and then by design.</param>
/// <param name="Graphs">The table of each random graph.</param>
internal sealed record Reproduction(int Sites, ImmutableArray<int> Worst, ImmutableArray<ImmutableArray<double>> Published, ImmutableArray<Sweep> Graphs)
{
    /// <summary>Both of the paper's tables, each from five seeded graphs with two neighbours a side and rewiring 0.05.</summary>
    public static Reproduction[] OfPaper(PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation)
    {
        // Table I of Shida and Ito, "Discrete Distributionally Robust Optimal Control with Explicitly Constrained Optimization".
        return
        [
            Table(36, [1, 9, 18, 36], [[84.0, 86.2, 87.4, 88.8], [82.0, 81.3, 82.0, 83.2], [79.5, 78.5, 78.5, 79.2], [74.1, 73.3, 72.8, 72.4]]),
            Table(54, [1, 18, 27, 54],
                [[162.9, 167.9, 170.5, 173.0], [159.7, 157.9, 159.3, 161.2], [155.1, 153.1, 152.7, 154.1], [142.9, 141.4, 140.1, 139.3]]),
        ];

        Reproduction Table(int sites, ImmutableArray<int> worst, ImmutableArray<ImmutableArray<double>> published) => new(sites, worst, published,
            [.. Enumerable.Range(0, 5).Select(graph => new Sweeper(MapGenerators.WattsStrogatz(sites, 2, 0.05, 5 * (options.Seed - 1) + graph + 1), options, progress, cancellation)
                .OverBalls(SweepAxis.Worst, worst.Select(count => (double)count)))]);
    }

    public bool EachDesignWinsItsRow => Graphs.All(graph => Enumerable.Range(0, Worst.Length).All(graph.WinsItsRow));

    public double Mean(int row, int design) => Graphs.Average(graph => graph.Cell(row, design));

    /// <summary>The standard deviation between graphs.</summary>
    public double Spread(int row, int design) => Graphs.Select(graph => graph.Cell(row, design)).StandardDeviation();
}
