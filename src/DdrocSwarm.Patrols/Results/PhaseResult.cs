using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>What was measured between one breakdown or return and the next.</summary>
/// <param name="Start">When the phase began. The first begins before 0 if it needed longer to be tested.</param>
/// <param name="End">When it ended.</param>
/// <param name="Robots">How many robots were at work.</param>
/// <param name="WorstCase">The worst case of their plan; null while none was.</param>
/// <param name="SteadyFrom">When all had reached their new patrols.</param>
/// <param name="SteadyTo">
/// After this, an incident might still have been open when the phase ended. It equals the start of the stretch if
/// there is none.
/// </param>
/// <param name="Steady">The incidents of the steady stretch, which are tested; empty if there is none.</param>
/// <param name="Whole">All incidents of the phase, its transition too. They have no theory and no test.</param>
internal sealed record PhaseResult(
    double Start,
    double End,
    int Robots,
    double? WorstCase,
    double SteadyFrom,
    double SteadyTo,
    ImmutableArray<AdversaryResult> Steady,
    ImmutableArray<AdversaryResult> Whole)
{
    /// <summary>As <see cref="SimulationResult.DetectableError"/>, for this phase alone.</summary>
    public double? DetectableError { get; init; }

    /// <summary>The sites in the steady stretch of a later phase. Those of the first are the result's own.</summary>
    public ImmutableArray<SiteResult> Sites { get; init; } = [];
}
