namespace DdrocSwarm.Patrols;

/// <summary>The exact Euclidean distance transform, by Meijster's two passes, in linear time.</summary>
internal static class DistanceTransform
{
    /// <summary>For each cell, the squared distance in cells to the nearest one that is not free.</summary>
    public static int[] Squared(OccupancyGrid grid)
    {
        int[] distances = VerticalDistances(grid);
        int[] vertical = new int[grid.Stride];
        int[] columns = new int[grid.Stride];
        int[] starts = new int[grid.Stride];
        for (int first = 0; first < distances.Length; first += grid.Stride)
        {
            Span<int> row = distances.AsSpan(first, grid.Stride);
            row.CopyTo(vertical);
            LowerEnvelope(vertical, columns, starts, row);
        }
        return distances;
    }

    private static int[] VerticalDistances(OccupancyGrid grid)
    {
        int[] distances = new int[grid.Cells.Length];
        for (int cell = 0; cell < distances.Length; cell++)
        {
            if (grid.IsFree(cell))
                distances[cell] = distances[cell - grid.Stride] + 1;
        }
        for (int cell = distances.Length - 1; cell >= 0; cell--)
        {
            if (grid.IsFree(cell))
                distances[cell] = Math.Min(distances[cell], distances[cell + grid.Stride] + 1);
        }
        return distances;
    }

    // Each column's nearest obstacle gives a parabola along the row. The stack holds the columns whose parabola is the
    // lowest somewhere, and where each begins to be. Column 0 is the border, so it never leaves the stack.
    private static void LowerEnvelope(int[] vertical, int[] columns, int[] starts, Span<int> squared)
    {
        int top = 0;
        for (int column = 1; column < vertical.Length; column++)
        {
            while (Parabola(vertical, columns[top], starts[top]) > Parabola(vertical, column, starts[top]))
                top--;
            int previous = columns[top];
            int rise = Parabola(vertical, column, 0) - Parabola(vertical, previous, 0);
            int start = 1 + rise / (2 * (column - previous));
            if (start < vertical.Length)
            {
                top++;
                columns[top] = column;
                starts[top] = start;
            }
        }
        for (int column = vertical.Length - 1; column >= 0; column--)
        {
            squared[column] = Parabola(vertical, columns[top], column);
            if (column == starts[top])
                top--;
        }
    }

    private static int Parabola(int[] vertical, int column, int at) =>
        (at - column) * (at - column) + vertical[column] * vertical[column];
}
