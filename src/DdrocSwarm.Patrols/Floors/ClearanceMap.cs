namespace DdrocSwarm.Patrols;

/// <summary>
/// Where a round robot fits. A clearance is the squared distance in cells from a cell's centre to that of the nearest
/// obstacle, which is how a costmap inflates obstacles. Squares are whole numbers, so comparisons are exact.
/// </summary>
internal sealed class ClearanceMap
{
    // A point of a cell and the corner of an obstacle are each up to 0.71 cells from their centres.
    private const double MarginCells = 1.5;

    // 0.3 m over 0.05 m must come to six cells, whichever way the division rounds.
    private const double Rounding = 1e-9;

    private readonly int[] _clearances;

    public ClearanceMap(OccupancyGrid grid, double robotRadius)
    {
        Grid = grid;
        _clearances = DistanceTransform.Squared(grid);
        double radiusCells = robotRadius / grid.Frame.Resolution;
        Required = SquaredCeiling(radiusCells);
        Preferred = SquaredCeiling(radiusCells + MarginCells);
    }

    public OccupancyGrid Grid { get; }

    /// <summary>The least clearance at which the robot fits.</summary>
    public int Required { get; }

    /// <summary>The clearance at which the robot fits anywhere in the cell. Links keep it if they can.</summary>
    public int Preferred { get; }

    public int this[int cell] => _clearances[cell];

    public int Greatest => _clearances.Max();

    public bool Fits(int cell) => _clearances[cell] >= Required;

    /// <summary>A cell's clearance, up to the preferred one: more than that is no better.</summary>
    public int Capped(int cell) => Math.Min(_clearances[cell], Preferred);

    public double ToMetres(int clearance) => Math.Sqrt(clearance) * Grid.Frame.Resolution;

    /// <summary>Whether the robot can take a step from a cell where it fits.</summary>
    public bool CanStep(int cell, GridStep step) => Fits(Grid.Neighbour(cell, step)) && Grid.IsOpen(cell, step);

    /// <summary>Whether every cell that the line between two centres crosses has the given clearance.</summary>
    public bool IsClear(int from, int to, int clearance) => LeastAlong(from, to, clearance) >= clearance;

    /// <summary>
    /// The least capped clearance of the cells that the line between two centres crosses.
    /// The search ends at the first one that is under <paramref name="wanted"/>.
    /// </summary>
    public int LeastAlong(int from, int to, int wanted = 1)
    {
        int across = Grid.ColumnOf(to) - Grid.ColumnOf(from);
        int up = Grid.RowOf(to) - Grid.RowOf(from);
        int columnStep = Math.Sign(across);
        int rowStep = Math.Sign(up) * Grid.Stride;
        int columns = Math.Abs(across);
        int rows = Math.Abs(up);

        // Positive while the line meets the next column before the next row, and 0 where it meets both at a corner.
        int columnLead = columns - rows;
        int cell = from;
        int least = Capped(from);
        while (cell != to && least >= wanted)
        {
            int lead = columnLead;
            if (lead == 0 && !(Grid.IsFree(cell + columnStep) && Grid.IsFree(cell + rowStep)))
                return 0;
            if (lead >= 0)
            {
                cell += columnStep;
                columnLead -= 2 * rows;
            }
            if (lead <= 0)
            {
                cell += rowStep;
                columnLead += 2 * columns;
            }
            least = Math.Min(least, _clearances[cell]);
        }
        return least;
    }

    private static int SquaredCeiling(double cells) =>
        (int)Math.Clamp(Math.Ceiling(cells * cells - Rounding), 1, int.MaxValue);
}
