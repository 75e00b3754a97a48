using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>What the robots at work do from one breakdown or return until the next.</summary>
/// <param name="Start">The virtual time at which the phase begins.</param>
/// <param name="Robots">
/// The robots at work. They take the plan's patrols in order, as many to each as it has robots.
/// </param>
/// <param name="Plan">The plan for them on the same map and ball, or null while none is at work.</param>
internal sealed record Phase(double Start, ImmutableArray<int> Robots, Plan? Plan);
