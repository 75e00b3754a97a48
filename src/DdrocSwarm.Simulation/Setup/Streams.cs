using DdrocSwarm.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>Who draws from a stream. The numbers are part of every seeded result, so they never change.</summary>
internal enum Role
{
    Agent = 1,
    Generator = 2,
    Member = 3,
}

internal static class Streams
{
    /// <summary>A stream that depends on nothing but these four, so scheduling and placement cannot change a draw.</summary>
    public static RandomStream For(long seed, Role role, int replication, int index) => new(seed, (long)role, replication, index);
}
