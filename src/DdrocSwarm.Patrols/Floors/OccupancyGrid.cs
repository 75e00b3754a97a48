namespace DdrocSwarm.Patrols;

/// <summary>
/// A floor plan as square cells, with row 0 at the bottom. A cell is known by its index in <see cref="Cells"/>.
/// A border of unknown cells surrounds the plan, so every free cell has eight neighbours.
/// </summary>
internal sealed class OccupancyGrid(int width, int height, GridFrame frame)
{
    public int Width => width;

    public int Height => height;

    public GridFrame Frame => frame;

    /// <summary>The difference in index between a cell and the one above it.</summary>
    public int Stride { get; } = width + 2;

    public Occupancy[] Cells { get; } = new Occupancy[(width + 2) * (height + 2)];

    public double CellArea => frame.Resolution * frame.Resolution;

    public int CellAt(int column, int row) => (row + 1) * Stride + column + 1;

    /// <summary>The cell that holds a point, or null outside the plan.</summary>
    public int? CellAt(Position point)
    {
        (double column, double row) = frame.ToGrid(point);
        bool isInside = column >= 0 && column < width && row >= 0 && row < height;
        return isInside ? CellAt((int)column, (int)row) : null;
    }

    public int ColumnOf(int cell) => cell % Stride - 1;

    public int RowOf(int cell) => cell / Stride - 1;

    public Span<Occupancy> Row(int row) => Cells.AsSpan(CellAt(0, row), width);

    public Position CentreOf(int cell) => frame.ToMap(ColumnOf(cell) + 0.5, RowOf(cell) + 0.5);

    public bool IsFree(int cell) => Cells[cell] == Occupancy.Free;

    /// <summary>The distance between the centres of two cells, in cells.</summary>
    public double Distance(int from, int to)
    {
        double across = ColumnOf(to) - ColumnOf(from);
        double up = RowOf(to) - RowOf(from);
        return Math.Sqrt(across * across + up * up);
    }

    /// <summary>The cell some steps away in one direction, or null outside the plan.</summary>
    public int? Shifted(int cell, GridStep step, int count)
    {
        int column = ColumnOf(cell) + count * step.Across;
        int row = RowOf(cell) + count * step.Up;
        return (uint)column < width && (uint)row < height ? CellAt(column, row) : null;
    }

    public int Neighbour(int cell, GridStep step) => cell + step.Up * Stride + step.Across;

    /// <summary>Whether a step from a free cell ends on a free one, and cuts the corner of no obstacle.</summary>
    public bool IsOpen(int cell, GridStep step) =>
        IsFree(Neighbour(cell, step)) && IsFree(cell + step.Across) && IsFree(cell + step.Up * Stride);

    /// <summary>Closes the free cells under the occupied cells of a mask, and returns how many there were.</summary>
    public int KeepOut(OccupancyGrid mask)
    {
        int closed = 0;
        for (int cell = 0; cell < Cells.Length; cell++)
        {
            if (IsFree(cell) && mask.CellAt(CentreOf(cell)) is int masked && mask.Cells[masked] == Occupancy.Occupied)
            {
                Cells[cell] = Occupancy.KeepOut;
                closed++;
            }
        }
        return closed;
    }
}
