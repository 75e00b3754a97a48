using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>One cell of one of the paper's tables, as published and as made again.</summary>
internal sealed record ReproductionCell(Reproduction Table, int Row, int Design)
{
    public int Worst => Table.Worst[Row];

    public int DesignedFor => Table.Worst[Design];

    public double Published => Table.Published[Row][Design];

    public double Mean => Table.Mean(Row, Design);

    public double Spread => Table.Spread(Row, Design);

    public IEnumerable<double> Graphs => Table.Graphs.Select(graph => graph.Cell(Row, Design));

    /// <summary>The cells row by row.</summary>
    public static IEnumerable<ReproductionCell> Of(Reproduction table) =>
        from row in Enumerable.Range(0, table.Worst.Length)
        from design in Enumerable.Range(0, table.Worst.Length)
        select new ReproductionCell(table, row, design);
}
