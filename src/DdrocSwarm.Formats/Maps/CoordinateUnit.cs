namespace DdrocSwarm.Formats;

/// <summary>What the coordinates of a GeoJSON file are.</summary>
public enum CoordinateUnit
{
    /// <summary>Longitude and latitude.</summary>
    Degrees,

    /// <summary>East and north on a plane.</summary>
    Metres,
}
