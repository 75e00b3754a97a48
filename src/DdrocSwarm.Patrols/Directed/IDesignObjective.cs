namespace DdrocSwarm.Patrols;

/// <summary>
/// What a local design minimises, as a function of the probabilities of the moves of one or more chains.
/// A worst case has corners, so it is minimised in stages, each of which rounds them off less than the last.
/// </summary>
internal interface IDesignObjective
{
    /// <summary>Prepares a stage that starts at these chains and rounds corners over a share of the value.</summary>
    void BeginStage(double[][] probabilities, double width);

    /// <summary>The smoothed value, or NaN outside the domain. Sets each chain's gradient by its moves.</summary>
    double Evaluate(double[][] probabilities, double[][] gradients);

    /// <summary>Ends a stage at these chains, and returns their merit without smoothing. Lower is better.</summary>
    double EndStage(double[][] probabilities);
}
