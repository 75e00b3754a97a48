namespace DdrocSwarm.Robust;

/// <summary>
/// What a solve minimises, as a function of the costs: the highest weighted sum of them over some convex set of
/// non-negative weights. That set is a ball, or a ball together with the multipliers of constraints.
/// </summary>
internal interface IWorstCaseFunction
{
    /// <summary>About how many terms the barrier of <see cref="Smoothed"/> has.</summary>
    int BarrierTerms { get; }

    double WorstCase(IReadOnlyList<double> costs);

    SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind);

    /// <summary>Weights near a guess whose sum of the costs is a lower bound on what is minimised.</summary>
    double[] Project(double[] guess);
}
