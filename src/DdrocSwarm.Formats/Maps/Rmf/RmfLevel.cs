using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>One level of a fleet's graph.</summary>
internal sealed record RmfLevel(string Name, RmfWaypoint[] Waypoints, RmfLane[] Lanes);

/// <summary>A vertex in the building's frame, and the lift whose cabin it is in.</summary>
internal sealed record RmfWaypoint(string Name, Position Position, string? Lift);

/// <summary>A lane between two waypoints of its level, and where in the file it is.</summary>
internal sealed record RmfLane(int From, int To, bool TwoWay, double SpeedLimit, YamlField Field);
