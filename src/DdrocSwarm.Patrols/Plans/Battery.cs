namespace DdrocSwarm.Patrols;

/// <summary>A robot's battery, in the time of the map's clock.</summary>
/// <param name="Run">How long a full charge lasts.</param>
/// <param name="Charge">How long an empty battery takes to fill.</param>
public readonly record struct Battery(double Run, double Charge);
