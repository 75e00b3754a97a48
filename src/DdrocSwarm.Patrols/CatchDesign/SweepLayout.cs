namespace DdrocSwarm.Patrols;

/// <summary>
/// Where a sweep over a contracted chain finds its operands. The table has a row for each tick and a column for each
/// branching state, with empty rows before and after, so each route reads at one fixed offset from the current row.
/// </summary>
internal sealed class SweepLayout
{
    public SweepLayout(ContractedChain chain, TickScale scale, double horizon)
    {
        Chain = chain;
        Scale = scale;
        Ticks = scale.Within(horizon);
        Columns = chain.Branches.Length;
        Lags = [.. chain.Routes.Select(route => scale.Lag(route.Time, Ticks + 1))];
        Padding = Lags.Max() * Columns;

        int[] choices = chain.Choices;
        ForwardOffsets = [.. choices.Select(move => chain.Routes[move].Branch - Lags[move] * Columns)];
        ForwardEnds = RunningTotals(choices.Select(ColumnLeft));
        BackwardOrder = [.. choices.OrderBy(move => chain.Routes[move].Branch)];
        BackwardOffsets = [.. BackwardOrder.Select(move => ColumnLeft(move) + Lags[move] * Columns)];
        BackwardEnds = RunningTotals(choices.Select(move => chain.Routes[move].Branch));
        MovesByLag = [.. Enumerable.Range(0, Lags.Length).OrderBy(move => Lags[move])];
    }

    public ContractedChain Chain { get; }

    public TickScale Scale { get; }

    /// <summary>The longest attack, which is also the number of rows.</summary>
    public int Ticks { get; }

    public int Columns { get; }

    /// <summary>The ticks that each move's route takes.</summary>
    public int[] Lags { get; }

    /// <summary>The empty vectors on either side of the rows.</summary>
    public int Padding { get; }

    /// <summary>For each choice, where its route's end is found.</summary>
    public int[] ForwardOffsets { get; }

    /// <summary>One past each column's last choice.</summary>
    public int[] ForwardEnds { get; }

    /// <summary>The choices in order of the column that they lead to.</summary>
    public int[] BackwardOrder { get; }

    /// <summary>For each of those, where its start is found.</summary>
    public int[] BackwardOffsets { get; }

    public int[] BackwardEnds { get; }

    public int[] MovesByLag { get; }

    /// <summary>The vectors that a sweep needs: the padded rows, one for each column and two for each choice.</summary>
    public long Vectors => (long)(Ticks + 1) * Columns + 2 * (Padding + Chain.Choices.Length);

    /// <summary>The passes over a choice that one sweep makes.</summary>
    public double Work => (double)Ticks * Chain.Choices.Length;

    private int ColumnLeft(int move) => Chain.BranchOf[Chain.Moves[move].From];

    private int[] RunningTotals(IEnumerable<int> columns)
    {
        int[] ends = new int[Columns];
        foreach (int column in columns)
            ends[column]++;
        for (int column = 1; column < Columns; column++)
            ends[column] += ends[column - 1];
        return ends;
    }
}
