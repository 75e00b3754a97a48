using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Distances between positions, on a plane or on the Earth.</summary>
internal static class Geodesy
{
    /// <summary>Along a meridian.</summary>
    public const double MetresPerDegree = EarthRadius * Math.PI / 180;

    /// <summary>The Earth's mean radius in metres. A sphere is within 0.6% of the ellipsoid for any distance.</summary>
    private const double EarthRadius = 6_371_009;

    // WGS 84 under its three names, then ETRS89, NAD83 and JGD2011.
    private static readonly string[] DegreeSystems = ["epsg4326", "wgs84", "crs84", "epsg4258", "epsg4269", "epsg6668"];

    /// <summary>The straight line, or for degrees of longitude and latitude the great circle.</summary>
    public static double Metres(Position a, Position b, bool geographic) =>
        geographic ? Haversine(a, b) : double.Hypot(a.X - b.X, a.Y - b.Y);

    public static bool CouldBeDegrees(Position position) => Math.Abs(position.X) <= 180 && Math.Abs(position.Y) <= 90;

    public static void RequireDegrees(IEnumerable<Position> positions)
    {
        foreach ((double x, double y) in positions.Where(position => !CouldBeDegrees(position)))
        {
            throw new InputException(
                Text.Of($"The point {x}, {y} is no longitude and latitude."),
                "Put the longitude first, or use --coordinates metres.");
        }
    }

    /// <summary>Whether a coordinate reference system of this name has longitude and latitude.</summary>
    public static bool IsDegrees(string crs)
    {
        string key = Spelling.Key(crs);
        // A projection in PROJ's notation names its datum too.
        if (crs.Contains("proj=", StringComparison.Ordinal))
            return key.Contains("longlat", StringComparison.Ordinal);
        return DegreeSystems.Any(name => key.EndsWith(name, StringComparison.Ordinal));
    }

    private static double Haversine(Position a, Position b)
    {
        double north = Math.Sin(double.DegreesToRadians(b.Y - a.Y) / 2);
        double east = Math.Sin(double.DegreesToRadians(b.X - a.X) / 2);
        double narrowing = Math.Cos(double.DegreesToRadians(a.Y)) * Math.Cos(double.DegreesToRadians(b.Y));
        double halfChordSquared = Math.Clamp(north * north + narrowing * east * east, 0, 1);
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(halfChordSquared));
    }
}
