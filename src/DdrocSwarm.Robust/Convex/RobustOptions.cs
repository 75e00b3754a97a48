namespace DdrocSwarm.Robust;

/// <summary>How a <see cref="RobustSolver"/> works.</summary>
public sealed record RobustOptions
{
    /// <summary>Which form of the problem is minimised.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>
    /// The gap to certify, relative to the worst case, or to a millionth of the costs at the start if that is larger.
    /// </summary>
    public double Gap { get; init; } = 1e-6;

    /// <summary>Further constraints, each on the worst case of a cost of its own.</summary>
    public IReadOnlyList<RobustConstraint> Constraints { get; init; } = [];
}
