using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust;

/// <summary>
/// A cost J(x, i) of decision x under outcome i. It must be convex and differentiable in x, or the bounds prove
/// nothing.
/// </summary>
public interface IConvexCost
{
    /// <summary>The cost; infinite or NaN where x is outside its domain.</summary>
    double Value(Vector<double> x, int outcome);

    /// <summary>The gradient in x.</summary>
    Vector<double> Gradient(Vector<double> x, int outcome);

    /// <summary>The Hessian in x, or null to have it estimated from gradients. It affects only the speed.</summary>
    Matrix<double>? Hessian(Vector<double> x, int outcome) => null;
}
