using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>One convex cost for each outcome, as the solver sees them. A model stays where it was last moved.</summary>
internal interface ICostModel
{
    int Outcomes { get; }

    /// <summary>How many variables the costs depend on. They come first; the rest are slacks.</summary>
    int Variables { get; }

    /// <summary>Moves to x and returns the costs there, or null outside their domain.</summary>
    double[]? MoveTo(ReadOnlySpan<double> x);

    /// <summary>The gradient of Σ weights[i] · cost[i], for weights of any sign.</summary>
    double[] Gradient(ReadOnlySpan<double> weights);

    /// <summary>How fast each cost changes along a direction.</summary>
    double[] DirectionalDerivatives(ReadOnlySpan<double> direction);
}

/// <summary>Costs small enough for their derivatives to be written out.</summary>
internal interface IDenseCostModel : ICostModel
{
    /// <summary>Writes the gradient of each cost into its row.</summary>
    void WriteJacobian(DenseMatrix rows);

    /// <summary>Writes the upper triangle of the Hessian of Σ weights[i] · cost[i], for weights of 0 or more.</summary>
    void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper);
}

/// <summary>Costs whose Hessian is known only by its products.</summary>
internal interface ISparseCostModel : ICostModel
{
    /// <summary>
    /// Fixes the weights of the products that follow, until the model moves. Returns a positive diagonal close to the
    /// Hessian of Σ weights[i] · cost[i].
    /// </summary>
    double[] PrepareHessian(ReadOnlySpan<double> weights);

    /// <summary>
    /// Writes how the gradient changes as the point and the weights change together: the Hessian times the direction,
    /// plus the gradient for the change of the weights. The costs' slopes along the direction come with it, if wanted.
    /// </summary>
    void WriteChanges(double[] direction, double[] weightChange, double[] gradientChange, double[]? slopes);
}
