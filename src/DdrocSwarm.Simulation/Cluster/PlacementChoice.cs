namespace DdrocSwarm.Simulation;

/// <summary>What a cluster spreads over its workers.</summary>
internal enum PlacementChoice
{
    Replications,
    Robots,
}
