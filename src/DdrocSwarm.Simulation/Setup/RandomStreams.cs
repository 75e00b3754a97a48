using DdrocSwarm.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>What a stream is drawn for. The numbers are part of every seeded result, so they never change.</summary>
internal enum StreamPurpose
{
    Agent = 1,
    Generator = 2,
    RandomMember = 3,
    TeamStart = 4,
    StrikePoints = 5,
    StagedStrike = 6,
    MissedIncidents = 7,
    MissedStrikes = 8,
    Decisions = 9,
    Conditions = 10,
    Radio = 11,
}

internal static class RandomStreams
{
    /// <summary>A stream that depends on these four alone, so scheduling and placement cannot change a draw.</summary>
    public static RandomStream For(long seed, StreamPurpose purpose, int replication, int index) =>
        new(seed, (long)purpose, replication, index);
}
