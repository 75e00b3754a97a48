namespace DdrocSwarm.Patrols;

/// <summary>A robot that drops out at a virtual time.</summary>
/// <param name="Robot">Which robot, counted from 0.</param>
/// <param name="At">When it breaks down.</param>
/// <param name="Back">When it returns to work where it stopped, or null if it never does.</param>
public readonly record struct Breakdown(int Robot, double At, double? Back);
