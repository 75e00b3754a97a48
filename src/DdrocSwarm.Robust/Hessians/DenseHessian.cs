using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>A response written out in full. It is made on first use, as most callers want only the gradient.</summary>
internal sealed class DenseHessian(Func<DenseMatrix> create) : WorstCaseHessian
{
    private readonly Lazy<DenseMatrix> _matrix = new(create);

    public override double[] Times(double[] costChange) => _matrix.Value.TransposeTimes(costChange);

    public override void AddTo(DenseMatrix target, double scale, DenseMatrix jacobian, ComputeThreadPool pool)
    {
        MatrixMultiplier multiplier = new(pool, MicroKernel.Widest);
        DenseMatrix response = new(jacobian.Rows, jacobian.Columns);
        multiplier.Add(response, 1, _matrix.Value, jacobian);
        multiplier.AddUpper(target, scale, jacobian, response);
    }
}
