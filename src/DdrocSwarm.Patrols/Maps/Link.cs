namespace DdrocSwarm.Patrols;

/// <summary>A way from one site to another, in that direction only.</summary>
/// <param name="From">The index of the site it leaves.</param>
/// <param name="To">The index of the site it reaches.</param>
/// <param name="Time">The travel time in seconds, or 1 in steps.</param>
public readonly record struct Link(int From, int To, double Time);
