using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>How far a planner has come.</summary>
/// <param name="Stage">What it is doing, in a few words.</param>
/// <param name="Step">How many steps of that stage are done.</param>
/// <param name="Bounds">The stage's best worst case and lower bound so far, if it has any.</param>
public sealed record PlanProgress(string Stage, int Step, Bounds? Bounds)
{
    /// <summary>For a design against the watching intruder, its share done and its chance so far.</summary>
    internal DesignStatus? Status { get; init; }
}
