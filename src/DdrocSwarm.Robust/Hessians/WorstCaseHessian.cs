using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The Hessian Θ of a smoothed worst case in the costs: how the adversary responds as they change.</summary>
internal abstract class WorstCaseHessian
{
    /// <summary>Whether the adversary is known to be fixed.</summary>
    public virtual bool IsZero => false;

    /// <summary>The change of the adversary's weights for a change of the costs.</summary>
    public abstract double[] Times(double[] costChange);

    /// <summary>Adds scale · JᵀΘJ to the upper triangle of the target. The Jacobian J may be overwritten.</summary>
    public abstract void AddTo(DenseMatrix target, double scale, DenseMatrix jacobian, ComputeThreadPool pool);
}
