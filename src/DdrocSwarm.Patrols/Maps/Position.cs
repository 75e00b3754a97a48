namespace DdrocSwarm.Patrols;

/// <summary>Where a site lies, in the map's own frame: for drawing and waypoints, never for travel times.</summary>
/// <param name="X">East, or the longitude.</param>
/// <param name="Y">North, or the latitude.</param>
public readonly record struct Position(double X, double Y);
