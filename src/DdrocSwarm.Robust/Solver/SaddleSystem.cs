using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>A step of the decision, its multipliers, the adversary and his threshold, and the costs' slopes.</summary>
internal sealed record SaddleStep(double[] Dx, double[] Dy, double[] Dq, double Ds, double[] Slopes);

/// <summary>
/// A sparse step with the adversary's change dq kept as an unknown, solved roughly by <see cref="Minres"/>:
/// <code>
/// (H + barrier)·dx + Jᵀdq − Aᵀdy = right     A·dx = residual
/// J·dx − dq / rates − ds         = −excess   Σ dq = 0
/// </code>
/// The rates grow without bound as the gap narrows. Eliminating dq would multiply J by them, and conjugate gradients
/// then slow down. Here they only vanish from a diagonal, and the iterations level off.
/// </summary>
internal sealed class SaddleSystem : ISymmetricOperator
{
    // The adversary's block is preconditioned by 1/rate plus the diagonal of J·D⁻¹·Jᵀ, where D preconditions the
    // decision. Random probes estimate that diagonal. It changes slowly, so earlier steps' probes count too.
    private const int ProbesPerStep = 6;
    private const double ProbeMemory = 0.7;

    // Neighbouring sites' rows of J overlap, so most of the spectrum lies below that diagonal.
    private const double DiagonalShare = 0.3;

    private readonly ISparseCostModel _model;
    private readonly DiagonalPreconditioner _decision;
    private readonly ComputeThreadPool _pool;
    private readonly int[] _blockLengths;
    private readonly Minres _minres;
    private readonly double[] _slopes;

    // The fading sums of the probes' squared slopes, and of their number.
    private readonly double[] _probeSquares;
    private double _probeCount;
    private long _nextSeed;

    private double[] _inverseRates = [];
    private DiagonalHessian _adversary = new([]);

    // The last solution for the present matrix, and its product with that.
    private (double[][] Solution, double[][] Product)? _last;

    public SaddleSystem(ISparseCostModel model, DiagonalPreconditioner decision, ComputeThreadPool pool)
    {
        _model = model;
        _decision = decision;
        _pool = pool;
        _blockLengths = [decision.InverseDiagonal.Length, model.Outcomes];
        _minres = new Minres(this, _blockLengths, pool);
        _slopes = new double[model.Outcomes];
        _probeSquares = new double[model.Outcomes];
    }

    /// <summary>The model and the decision's preconditioner must be prepared already.</summary>
    public void Prepare(DiagonalHessian response)
    {
        _last = null;
        for (int probe = 0; probe < ProbesPerStep; probe++)
            AddProbe(response, memory: probe == 0 ? ProbeMemory : 1);

        // An outcome with no rate is held still by its preconditioner.
        double[] rates = response.Rates;
        double share = DiagonalShare / _probeCount;
        _inverseRates = _pool.Vector(rates.Length, i => rates[i] > 0 ? 1 / rates[i] : 0);
        _adversary = new(_pool.Vector(rates.Length, i => rates[i] / (1 + rates[i] * share * _probeSquares[i])));
    }

    /// <summary>Iterates while <paramref name="goOn"/> says so of the share of the right-hand side left.</summary>
    public SaddleStep Solve(double[] right, double[] residual, double[] excess, Func<double, bool> goOn)
    {
        double[][] remainder = RightHandSide();
        double[][] solution = Minres.NewVector(_blockLengths);
        double firstNorm = Math.Sqrt(_minres.InnerProduct(remainder, remainder));

        // A corrector's right-hand side is close to its predictor's, so it starts from the best multiple of that.
        if (_last is var (last, lastProduct) && _minres.InnerProduct(lastProduct, lastProduct) is > 0 and var square)
        {
            double length = _minres.InnerProduct(lastProduct, remainder) / square;
            _minres.AddScaled(solution, length, last);
            _minres.AddScaled(remainder, -length, lastProduct);
        }
        _minres.Improve(solution, remainder, norm => goOn(norm / firstNorm));

        // The multipliers dy and ds take what they can of the true remainder.
        double[][] product = Minres.NewVector(_blockLengths);
        Multiply(solution, product);
        _last = (solution, product);
        remainder = RightHandSide();
        _minres.AddScaled(remainder, -1, product);
        double[] dy = new double[residual.Length];
        _decision.Project(remainder[0], dy);
        double ds = -Mean(_adversary, remainder[1]);
        return new SaddleStep(_decision.Restore(solution[0], residual), dy, solution[1], ds, [.. _slopes]);

        double[][] RightHandSide() => [[.. right], _pool.Vector(excess.Length, i => -excess[i])];
    }

    public void Multiply(double[][] vector, double[][] product)
    {
        (double[] dx, double[] dq, double[] costRows) = (vector[0], vector[1], product[1]);
        _model.WriteChanges(dx, dq, product[0], _slopes);
        _decision.AddBarrier(dx, product[0]);
        _pool.Sweep(dq.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int i = start; i < end; i++)
                costRows[i] = _slopes[i] - _inverseRates[i] * dq[i];
        });
    }

    public void Precondition(double[][] residual, double[][] result)
    {
        _decision.Apply(residual[0], result[0]);
        (double[] costRows, double[] dq, double[] weights) = (residual[1], result[1], _adversary.Rates);
        double mean = Mean(_adversary, costRows);
        _pool.Sweep(dq.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                costRows[i] -= mean;
                dq[i] = weights[i] * costRows[i];
            }
        });
    }

    private double Mean(DiagonalHessian weights, double[] values) =>
        _pool.Dot(weights.Rates, values) / weights.TotalRate;

    // For a direction with covariance D⁻¹, the mean square of each slope is the diagonal that is wanted.
    private void AddProbe(DiagonalHessian response, double memory)
    {
        double[] inverse = _decision.InverseDiagonal;
        double[] probe = GC.AllocateUninitializedArray<double>(inverse.Length);
        _pool.Sweep(probe.Length, (start, end) =>
        {
            RandomStream random = new(_nextSeed + start);
            for (int j = start; j < end; j++)
                probe[j] = Math.CopySign(1 / Math.Sqrt(inverse[j]), random.NextDouble() - 0.5);
        });
        _nextSeed += probe.Length;
        _decision.Apply(probe, probe);

        double[] slopes = _model.DirectionalDerivatives(probe);
        double mean = Mean(response, slopes);
        _probeCount = memory * _probeCount + 1;
        _pool.Sweep(slopes.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
                _probeSquares[i] = memory * _probeSquares[i] + (slopes[i] - mean) * (slopes[i] - mean);
        });
    }
}
