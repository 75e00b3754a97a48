using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Distances between positions, on a plane or on the Earth.</summary>
internal static class Geodesy
{
    /// <summary>The Earth's mean radius in metres. A sphere is within 0.6% of the ellipsoid for any distance.</summary>
    private const double EarthRadius = 6_371_009;

    /// <summary>The straight line, or for degrees of longitude and latitude the great circle.</summary>
    public static double Metres(Position a, Position b, bool geographic) =>
        geographic ? Haversine(a, b) : double.Hypot(a.X - b.X, a.Y - b.Y);

    public static bool CouldBeDegrees(Position position) => Math.Abs(position.X) <= 180 && Math.Abs(position.Y) <= 90;

    private static double Haversine(Position a, Position b)
    {
        double north = Math.Sin(double.DegreesToRadians(b.Y - a.Y) / 2);
        double east = Math.Sin(double.DegreesToRadians(b.X - a.X) / 2);
        double narrowing = Math.Cos(double.DegreesToRadians(a.Y)) * Math.Cos(double.DegreesToRadians(b.Y));
        double halfChordSquared = Math.Clamp(north * north + narrowing * east * east, 0, 1);
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(halfChordSquared));
    }
}
