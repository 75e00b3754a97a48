using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>How a map's positions are measured: on a plane in metres, or on the globe.</summary>
/// <param name="InDegrees">Whether positions are longitudes and latitudes.</param>
internal sealed record MapFrame(bool InDegrees)
{
    /// <summary>No robot patrols a map that is under a metre across, but many are under a degree.</summary>
    private const double MaxExtentInDegrees = 1;

    public static MapFrame Of(SiteMap map, CoordinateColumns columns) =>
        new(map.Geographic || (columns.InDegrees && MayBeInDegrees(map)));

    /// <summary>Why coordinates of this kind cannot be matched with the map's sites, or null if they can.</summary>
    public static InputException? Mismatch(SiteMap map, CoordinateColumns columns)
    {
        InputFile file = columns.Table.File;
        const string byName = "name the sites in a column 'site'.";
        // Some exporters give every site the origin.
        if (map.Positions.Distinct().Count() < 2)
        {
            const string cause = "The incidents have coordinates, and the map's sites have none.";
            return file.Error(cause, $"Give the map coordinates, or {byName}");
        }
        if (columns.InDegrees && !Of(map, columns).InDegrees)
        {
            const string cause = "The incidents have latitudes and longitudes, and the map is not in degrees.";
            return file.Error(cause, $"Give columns 'x' and 'y' in the map's own frame, or {byName}");
        }
        if (map.Levels.Distinct().Count() > 1 && columns.Level < 0)
        {
            const string cause = "The map has several levels, and the incidents' coordinates do not say on which.";
            return file.Error(cause, $"Add a column 'level', or {byName}");
        }
        return null;
    }

    public bool Holds(Position position) => !InDegrees || IsOnEarth(position);

    /// <summary>A point in space. The nearer of two places has the nearer point, also on the globe.</summary>
    public Point3 ToPoint(Position position)
    {
        if (!InDegrees)
            return new Point3(position.X, position.Y, 0);
        (double sinLongitude, double cosLongitude) = double.SinCosPi(position.X / 180);
        (double sinLatitude, double cosLatitude) = double.SinCosPi(position.Y / 180);
        return new Point3(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
    }

    public double Distance(Position a, Position b) => Geodesy.Metres(a, b, InDegrees);

    private static bool IsOnEarth(Position position) => Math.Abs(position.X) <= 360 && Math.Abs(position.Y) <= 90;

    private static bool MayBeInDegrees(SiteMap map)
    {
        double width = map.Positions.Max(site => site.X) - map.Positions.Min(site => site.X);
        double height = map.Positions.Max(site => site.Y) - map.Positions.Min(site => site.Y);
        return Math.Max(width, height) < MaxExtentInDegrees && map.Positions.All(IsOnEarth);
    }
}
