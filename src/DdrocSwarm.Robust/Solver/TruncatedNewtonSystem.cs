using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Solves a step roughly: by projected conjugate gradients, or as a <see cref="SaddleSystem"/> where the adversary's
/// response is diagonal. A rough step costs iterations but never truth: the tracker proves its bounds from scratch.
/// </summary>
internal sealed class TruncatedNewtonSystem(
    ISparseCostModel model, SparseMatrix a, ComputeThreadPool pool, Action<double>? progress) : NewtonSystem
{
    // Past these, a fresh Newton step gains more than solving this one better.
    private const int MaxIterations = 300;
    private const double StepTolerance = 0.02;
    private const double EstimateTolerance = 0.1;

    private readonly DiagonalPreconditioner _preconditioner = new(a, pool);
    private readonly double[] _noResponse = new double[model.Outcomes];
    private WorstCaseHessian _response = new DiagonalHessian([]);
    private SaddleSystem? _saddle;
    private bool _isSaddlePrepared;

    public override bool Factorises => false;

    public override bool Prepare(double[] adversary, WorstCaseHessian response, double[] barrier)
    {
        _response = response;
        _isSaddlePrepared = false;
        _preconditioner.Prepare(model.PrepareHessian(adversary), barrier);
        return true;
    }

    /// <summary>A step for a diagonal response that is not zero. An estimate only guides the next step.</summary>
    public SaddleStep SolveSaddle(double[] right, double[] residual, double[] excess, bool isEstimate)
    {
        _saddle ??= new SaddleSystem(model, _preconditioner, pool);
        if (!_isSaddlePrepared)
            _saddle.Prepare((DiagonalHessian)_response);
        _isSaddlePrepared = true;
        return _saddle.Solve(right, residual, excess, StoppingRule(isEstimate ? EstimateTolerance : StepTolerance));
    }

    public override (double[] Dx, double[] Dy) Solve(double[] right, double[] residual)
    {
        double[] dx = new double[right.Length];
        double[] dy = new double[residual.Length];
        double[] remainder = [.. right];
        double[] direction = new double[right.Length];
        double[] product = new double[right.Length];
        double squaredNorm = UpdateDirection(direction, remainder, dy, double.PositiveInfinity);
        double firstSquaredNorm = squaredNorm;
        Func<double, bool> goOn = StoppingRule(StepTolerance);
        while (goOn(Math.Sqrt(squaredNorm / firstSquaredNorm)))
        {
            Multiply(direction, product);
            double curvature = pool.Dot(direction, product);
            if (!(curvature > 0))
                break;
            double length = squaredNorm / curvature;
            pool.Sweep(dx.Length, (start, end) =>
            {
                Vectors.AddScaled(dx.AsSpan(start..end), length, direction.AsSpan(start));
                Vectors.AddScaled(remainder.AsSpan(start..end), -length, product.AsSpan(start));
            });
            squaredNorm = UpdateDirection(direction, remainder, dy, squaredNorm);
        }
        return (_preconditioner.Restore(dx, residual), dy);
    }

    // Hears the share of the right-hand side that is left before each iteration, and says whether to go on.
    private Func<double, bool> StoppingRule(double tolerance)
    {
        int iterations = 0;
        return shareLeft =>
        {
            progress?.Invoke(Math.Log(shareLeft, StepTolerance));
            return shareLeft > tolerance && iterations++ < MaxIterations;
        };
    }

    // Moves into the multipliers whatever part of the remainder they can carry, makes the next direction from the rest,
    // and returns the squared norm of that rest.
    private double UpdateDirection(double[] direction, double[] remainder, double[] dy, double lastSquaredNorm)
    {
        _preconditioner.Project(remainder, dy);
        double[] inverse = _preconditioner.InverseDiagonal;
        double squaredNorm = Vectors.Sum(pool.Sweep(remainder.Length, SquaredNorm));
        pool.Sweep(remainder.Length, Turn);
        return squaredNorm;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        double SquaredNorm(int start, int end)
        {
            double sum = 0;
            for (int j = start; j < end; j++)
                sum += inverse[j] * remainder[j] * remainder[j];
            return sum;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Turn(int start, int end)
        {
            double kept = squaredNorm / lastSquaredNorm;
            for (int j = start; j < end; j++)
                direction[j] = inverse[j] * remainder[j] + kept * direction[j];
        }
    }

    private void Multiply(double[] direction, double[] product)
    {
        double[] response = _response.IsZero ? _noResponse : _response.Times(model.DirectionalDerivatives(direction));
        model.WriteChanges(direction, response, product, slopes: null);
        _preconditioner.AddBarrier(direction, product);
    }
}
