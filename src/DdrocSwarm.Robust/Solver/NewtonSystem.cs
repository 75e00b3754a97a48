using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The linear system of one interior point step: (H + JᵀΘJ + diag(barrier))·dx − Aᵀdy = right, with A·dx = residual.
/// H is the Hessian under the adversary, J the Jacobian, and Θ how the adversary responds to a change of the costs.
/// </summary>
internal abstract class NewtonSystem
{
    /// <summary>Whether a second right-hand side is much cheaper than the first.</summary>
    public abstract bool Factorises { get; }

    /// <summary>A system that iterates tells <paramref name="progress"/> what share of a step is done.</summary>
    public static NewtonSystem For(
        ICostModel model, Polytope polytope, ComputeThreadPool pool, Action<double>? progress = null) => model switch
        {
            IDenseCostModel dense => new DenseNewtonSystem(dense, polytope.A, pool),
            ISparseCostModel sparse => new TruncatedNewtonSystem(sparse, polytope.A, pool, progress),
            _ => throw new ArgumentException("The model has no second derivatives.", nameof(model)),
        };

    /// <summary>Sets the system up at the model's current point, and says whether it can be solved.</summary>
    public abstract bool Prepare(double[] adversary, WorstCaseHessian response, double[] barrier);

    public abstract (double[] Dx, double[] Dy) Solve(double[] right, double[] residual);
}
