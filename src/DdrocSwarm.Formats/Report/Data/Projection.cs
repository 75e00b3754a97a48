using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Where the sites are drawn.</summary>
internal static class Projection
{
    /// <summary>Whether the map has positions that tell its sites apart. Some exporters give every site the origin.</summary>
    public static bool HasPlaces(SiteMap map) => map.Positions.Any(place => place != map.Positions[0]);

    /// <summary>Places in the unit square with y downwards, at one scale on both axes.</summary>
    public static Position[] Of(SiteMap map) => Fitted(!HasPlaces(map) ? StressLayout.Of(map) : map.Geographic ? Flattened(map) : [.. map.Positions]);

    private static Position[] Flattened(SiteMap map)
    {
        double shrink = double.CosPi(map.Positions.Average(place => place.Y) / 180), meridian = map.Positions[0].X;
        // Longitudes count from one of the sites, so that a map across the date line stays whole.
        return [.. map.Positions.Select(place => new Position(Math.IEEERemainder(place.X - meridian, 360) * shrink, place.Y))];
    }

    private static Position[] Fitted(Position[] places)
    {
        double left = places.Min(place => place.X), top = places.Max(place => place.Y);
        double size = Math.Max(places.Max(place => place.X) - left, top - places.Min(place => place.Y));
        return [.. places.Select(place => size > 0 ? new Position((place.X - left) / size, (top - place.Y) / size) : default)];
    }
}
