namespace DdrocSwarm.Patrols;

/// <summary>One descent of a <see cref="ChainOptimizer"/>.</summary>
/// <param name="Width">Over what share of its value the objective's corners are rounded.</param>
/// <param name="Evaluations">The most evaluations of the objective.</param>
internal readonly record struct DescentStage(double Width, int Evaluations)
{
    private const double OpeningDivisor = 100;

    /// <summary>A parameter at 0 has no gradient, so the stage first opens every move by this much.</summary>
    public double Opening { get; init; } = Width / OpeningDivisor;
}
