using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>A stretch of the first replication as it happened.</summary>
/// <param name="Start">When it begins.</param>
/// <param name="End">When it ends.</param>
/// <param name="Robots">The visits of each of the first few robots, with one move's margin where there is one.</param>
/// <param name="Incidents">The incidents that appeared in it, in order of time.</param>
internal sealed record Replay(
    double Start, double End, ImmutableArray<ImmutableArray<Visit>> Robots, ImmutableArray<Sighting> Incidents);

/// <summary>The end of a move. The robot waited at its last site until one link's time earlier.</summary>
internal readonly record struct Visit(double Time, int Site);

/// <summary>An incident of the adversary with the given index, and when a robot found it.</summary>
internal readonly record struct Sighting(int Adversary, int Site, double Appeared, double Found);
