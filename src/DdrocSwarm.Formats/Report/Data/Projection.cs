using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Where the sites are drawn.</summary>
internal static class Projection
{
    /// <summary>Whether the map's positions tell its sites apart. Some exporters give every site the origin.</summary>
    public static bool HasPlaces(SiteMap map) => map.Positions.Any(place => place != map.Positions[0]);

    /// <summary>The map's background, if its sites have places on it.</summary>
    public static MapBackground? BackgroundOf(SiteMap map) => HasPlaces(map) && !map.Geographic ? map.Background : null;

    /// <summary>
    /// Places in the unit square with y downwards, at one scale on both axes: the sites, and then the corners of the
    /// background if there is one.
    /// </summary>
    public static Position[] Of(SiteMap map)
    {
        if (!HasPlaces(map))
            return FitToUnitSquare(StressLayout.Of(map));
        if (map.Geographic)
            return FitToUnitSquare(Equirectangular(map));
        return FitToUnitSquare([.. map.Positions, .. BackgroundOf(map)?.Corners ?? []]);
    }

    private static Position[] Equirectangular(SiteMap map)
    {
        double shrink = double.CosPi(map.Positions.Average(place => place.Y) / 180);
        // Longitudes count from one of the sites, so that a map across the date line stays whole.
        double meridian = map.Positions[0].X;
        return [.. map.Positions.Select(Project)];

        Position Project(Position place) => new(Math.IEEERemainder(place.X - meridian, 360) * shrink, place.Y);
    }

    private static Position[] FitToUnitSquare(Position[] places)
    {
        double left = places.Min(place => place.X);
        double top = places.Max(place => place.Y);
        double width = places.Max(place => place.X) - left;
        double height = top - places.Min(place => place.Y);
        double size = Math.Max(width, height);
        if (size > 0)
            return [.. places.Select(place => new Position((place.X - left) / size, (top - place.Y) / size))];
        return new Position[places.Length];
    }
}
