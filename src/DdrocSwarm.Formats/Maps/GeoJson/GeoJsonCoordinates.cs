using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>What GeoJSON's coordinates are. The standard says degrees, but robots' maps use metres.</summary>
/// <param name="Geographic">Whether the positions are, or are turned into, longitude and latitude.</param>
/// <param name="IsWebMercator">Whether they must be turned, as its metres are not those on the ground.</param>
internal sealed record GeoJsonCoordinates(bool Geographic, bool IsWebMercator = false)
{
    /// <summary>No robot patrols more than a degree, about 100 km, and no floor is less than a metre across.</summary>
    private const double WidestInDegrees = 1;

    /// <summary>Nav2's tools call a robot's own frame Web Mercator. Real sites are farther from its origin.</summary>
    private const double LocalFrameRadius = 100_000;

    private const double WebMercatorRadius = 6_378_137;

    public static GeoJsonCoordinates Choose(Position[] all, string? crs, MapInput input)
    {
        bool couldBeDegrees = all.All(Geodesy.CouldBeDegrees);
        if (input.Options.Coordinates is { } given)
        {
            if (given == CoordinateUnit.Degrees)
                Geodesy.RequireDegrees(all);
            return new GeoJsonCoordinates(given == CoordinateUnit.Degrees);
        }
        bool isFarOut = all.Any(position => double.Hypot(position.X, position.Y) > LocalFrameRadius);
        if (isFarOut && crs?.Split(':')[^1] is "3857" or "900913")
        {
            input.Notes.Add("The coordinates are Web Mercator, and were turned into degrees for true lengths.");
            return new GeoJsonCoordinates(Geographic: true, IsWebMercator: true);
        }
        bool geographic = couldBeDegrees && (crs is null ? Extent(all) < WidestInDegrees : Geodesy.IsDegrees(crs));
        input.Notes.Add(geographic
            ? "The coordinates were read as longitude and latitude; use --coordinates metres if they are metres."
            : "The coordinates were read as metres" + (couldBeDegrees ? "; use --coordinates degrees if not." : "."));
        return new GeoJsonCoordinates(geographic);
    }

    public Position Convert(Position written)
    {
        if (!IsWebMercator)
            return written;
        double latitude = Math.Atan(Math.Sinh(written.Y / WebMercatorRadius));
        return new Position(double.RadiansToDegrees(written.X / WebMercatorRadius), double.RadiansToDegrees(latitude));
    }

    private static double Extent(Position[] all) =>
        Math.Max(Range(all.Select(position => position.X)), Range(all.Select(position => position.Y)));

    private static double Range(IEnumerable<double> values) =>
        values.DefaultIfEmpty().Max() - values.DefaultIfEmpty().Min();
}
