namespace DdrocSwarm.Robust;

/// <summary>What a smoothed worst case is wanted for. A set may answer several kinds with one smoothing.</summary>
internal enum SmoothingKind
{
    /// <summary>A local search. The width is in the costs' own units, and the error dies off exponentially.</summary>
    Softplus,

    /// <summary>The central path of <see cref="SolveMethod.Newton"/>. The width is the barrier parameter.</summary>
    Barrier,

    /// <summary>The central path of <see cref="SolveMethod.Dual"/>. The width is the barrier parameter.</summary>
    Exponential,
}
