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
    public bool EachDesignWinsItsRow => Graphs.All(graph => Enumerable.Range(0, Worst.Length).All(graph.WinsItsRow));

    public double Mean(int row, int design) => Graphs.Average(graph => graph.Cell(row, design));

    /// <summary>The standard deviation between graphs.</summary>
    public double Spread(int row, int design) => Graphs.Select(graph => graph.Cell(row, design)).StandardDeviation();
}
