using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The response of a mixture of two adversaries, the first of which has the given share.</summary>
internal sealed class MixtureHessian(double share, WorstCaseHessian first, WorstCaseHessian second) : WorstCaseHessian
{
    public override bool IsZero => first.IsZero && second.IsZero;

    public override double[] Times(double[] costChange) =>
        Weights.Mix(share, first.Times(costChange), second.Times(costChange));

    public override void AddTo(DenseMatrix target, double scale, DenseMatrix jacobian, ComputeThreadPool pool)
    {
        first.AddTo(target, scale * share, jacobian.Copy(), pool);
        second.AddTo(target, scale * (1 - share), jacobian, pool);
    }
}
