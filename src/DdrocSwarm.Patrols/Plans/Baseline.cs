namespace DdrocSwarm.Patrols;

/// <summary>Another way to patrol the same map with the same number of robots, judged against the same ball.</summary>
/// <param name="Name">What it is, such as "random walk" or "fixed tour".</param>
/// <param name="WorstCase">Its mean delay under its own worst distribution in the ball.</param>
/// <param name="Nominal">Its mean delay under the nominal distribution.</param>
/// <param name="Intruder">How it fares against the watching intruder, where that was worked out.</param>
public sealed record Baseline(string Name, double WorstCase, double Nominal, Intruder? Intruder)
{
    /// <summary>A chance proved against the intruder of <see cref="Plan.Catch"/>, where the plan has one.</summary>
    public double? CatchChance { get; internal init; }
}
