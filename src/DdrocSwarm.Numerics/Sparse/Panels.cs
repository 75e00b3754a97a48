namespace DdrocSwarm.Numerics;

/// <summary>
/// Runs of columns in a supernode, which have the same rows below the run. Working on such a panel at once visits each
/// entry that it changes once, and not once for every column.
/// </summary>
internal static class Panels
{
    public const int Width = 4;

    /// <summary>Whether each column is the first of a panel. A small pattern gains little, and has none.</summary>
    public static bool[] FirstColumns(SparsePattern pattern)
    {
        bool[] isFirst = new bool[pattern.Size];
        if (!pattern.IsLarge)
            return isFirst;
        int run = 1;
        for (int column = 1; column < pattern.Size; column++)
        {
            run = Continues(pattern, column) ? run + 1 : 1;
            if (run % Width == 0)
                isFirst[column - Width + 1] = true;
        }
        return isFirst;
    }

    // A column's rows after its first are always among those of its parent, so counting them is enough.
    private static bool Continues(SparsePattern pattern, int column)
    {
        int[] start = pattern.Start;
        int rowsBefore = start[column] - start[column - 1];
        return rowsBefore == start[column + 1] - start[column] + 1 && pattern.Rows[start[column - 1]] == column;
    }
}
