namespace DdrocSwarm.Patrols;

/// <summary>Where a grid lies in the map's frame.</summary>
/// <param name="Origin">The outer corner of the bottom left cell.</param>
/// <param name="Resolution">The side of a cell in metres.</param>
/// <param name="Yaw">The angle from the map's x axis to the grid's rows, anticlockwise, in radians.</param>
internal sealed record GridFrame(Position Origin, double Resolution, double Yaw = 0)
{
    private readonly double _cos = Math.Cos(Yaw);
    private readonly double _sin = Math.Sin(Yaw);

    /// <summary>The point that lies the given number of cells to the right of the origin and above it.</summary>
    public Position ToMap(double column, double row) => new(
        Origin.X + Resolution * (_cos * column - _sin * row),
        Origin.Y + Resolution * (_sin * column + _cos * row));

    public (double Column, double Row) ToGrid(Position point)
    {
        double east = (point.X - Origin.X) / Resolution;
        double north = (point.Y - Origin.Y) / Resolution;
        return (_cos * east + _sin * north, _cos * north - _sin * east);
    }
}
