namespace DdrocSwarm.Formats;

/// <summary>What a map's file does not say for itself. An option that its format has no use for gets a note.</summary>
public sealed record MapReadOptions
{
    /// <summary>The robot's speed in metres a second, which turns lengths into times.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Whether every row of an edge list is one-way.</summary>
    public bool Directed { get; init; }
}
