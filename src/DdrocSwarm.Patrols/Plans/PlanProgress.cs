using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>How far a planner has come.</summary>
/// <param name="Stage">What it is doing, in a few words.</param>
/// <param name="Step">How many steps of that stage are done.</param>
/// <param name="Bounds">The stage's best worst case and lower bound so far, if it has any.</param>
public sealed record PlanProgress(string Stage, int Step, Bounds? Bounds)
{
    /// <summary>About what share of the stage is done, from 0 to 1; null where the stage cannot tell.</summary>
    public double? Done => Status?.Done;

    internal DesignStatus? Status { get; init; }

    internal static PlanProgress OfShare(string stage, double done) =>
        new(stage, 0, null) { Status = new DesignStatus(done) };
}
