using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>How far a simulation has come.</summary>
public sealed record SimulationProgress
{
    internal SimulationProgress(
        int replications, int expected, long moves, ImmutableArray<(string, Estimate?)> intervals, int workers)
    {
        Replications = replications;
        Expected = expected;
        Moves = moves;
        Intervals = intervals;
        Workers = workers;
    }

    /// <summary>The replications merged so far, those from a checkpoint included.</summary>
    public int Replications { get; }

    /// <summary>How many it will take in all, as far as can be told now.</summary>
    public int Expected { get; }

    /// <summary>The moves in the merged replications.</summary>
    public long Moves { get; }

    /// <summary>Each adversary's mean delay so far, once it has one.</summary>
    public ImmutableArray<(string Adversary, Estimate? Delay)> Intervals { get; }

    /// <summary>How many machines are simulating: 1 for a local run.</summary>
    public int Workers { get; }
}
