namespace DdrocSwarm.Patrols;

/// <summary>The best attack of an intruder who watches the robots and picks his moment and his site.</summary>
/// <param name="Attack">How long he needs.</param>
/// <param name="Chance">The least chance, over all states and sites, of a visit within that time.</param>
/// <param name="Site">The site he strikes.</param>
/// <param name="RobotAt">The site a robot that patrols it has just reached when he starts.</param>
public sealed record Intruder(double Attack, double Chance, int Site, int RobotAt);
