using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Solves a step roughly, by projected conjugate gradients. The preconditioner is the same system with a diagonal in
/// place of the Hessian. A rough step costs iterations but never truth: the tracker proves its bounds from scratch.
/// </summary>
internal sealed class TruncatedNewtonSystem(
    ISparseCostModel model, SparseMatrix a, ComputeThreadPool pool, Action<double>? progress) : NewtonSystem
{
    // Past these, a fresh Newton step gains more than solving this one better.
    private const int MaxIterations = 300;
    private const double StepTolerance = 0.02;
    private const double EstimateTolerance = 0.1;

    // What a projection may leave of the constraints' residual. One substitution mostly does it.
    private const double ProjectionShare = 1e-6;

    private readonly NormalEquations _normal = new(a, pool);
    private readonly double[] _direction = new double[a.Columns];
    private readonly double[] _product = new double[a.Columns];
    private readonly double[] _remainder = new double[a.Columns];
    private readonly double[] _inverseDiagonal = new double[a.Columns];
    private readonly double[] _noResponse = new double[model.Outcomes];
    private Solution? _last;
    private double[] _barrier = [];
    private WorstCaseHessian _response = new DiagonalHessian([]);

    public override bool Factorises => false;

    public override bool Prepare(double[] adversary, WorstCaseHessian response, double[] barrier)
    {
        _response = response;
        _last = null;
        Array.Clear(_direction);
        _barrier = barrier;
        double[] diagonal = model.PrepareHessian(adversary);
        pool.Sweep(barrier.Length, (start, end) =>
        {
            for (int j = start; j < end; j++)
                _inverseDiagonal[j] = 1 / (barrier[j] + (j < diagonal.Length ? diagonal[j] : 0));
        });
        _normal.Factor(_inverseDiagonal);
        return true;
    }

    public override (double[] Dx, double[] Dy) Solve(double[] right, double[] residual) =>
        Solve(right, residual, StepTolerance);

    public override (double[] Dx, double[] Dy) Estimate(double[] right, double[] residual) =>
        Solve(right, residual, EstimateTolerance);

    private (double[] Dx, double[] Dy) Solve(double[] right, double[] residual, double relativeTolerance)
    {
        double[] dx = new double[right.Length];
        double[] dy = new double[residual.Length];
        right.CopyTo(_remainder, 0);
        double squaredNorm = UpdateDirection(dy, double.PositiveInfinity);
        double firstNorm = Math.Sqrt(squaredNorm);
        double tolerance = relativeTolerance * relativeTolerance * squaredNorm;
        if (_last is { } last && TryStartAlong(last, dx, dy))
            squaredNorm = UpdateDirection(dy, double.PositiveInfinity);
        for (int iteration = 0; iteration < MaxIterations && squaredNorm > tolerance; iteration++)
        {
            double curvature = Multiply();
            if (!(curvature > 0))
                break;
            Advance(dx, squaredNorm / curvature, _direction, _product);
            squaredNorm = UpdateDirection(dy, squaredNorm);
            progress?.Invoke(Math.Log(Math.Sqrt(squaredNorm) / firstNorm, StepTolerance));
        }
        _last = new Solution(dx, [.. dy], pool.Plus(right, -1, _remainder));

        // What is left of the constraints' residual is only rounding, so the curvature along its repair is left out.
        return (_normal.Restore(dx, residual), dy);
    }

    // A corrector's right-hand side is close to its predictor's, so it starts from the best multiple of that solution.
    private bool TryStartAlong(Solution last, double[] dx, double[] dy)
    {
        double curvature = Vectors.Dot(last.Dx, last.Right);
        if (!(curvature > 0))
            return false;
        double length = Vectors.Dot(last.Dx, _remainder) / curvature;
        Advance(dx, length, last.Dx, last.Right);
        Vectors.AddScaled(dy, length, last.Dy);
        return true;
    }

    private void Advance(double[] dx, double length, double[] direction, double[] product) =>
        pool.Sweep(dx.Length, (start, end) =>
        {
            Vectors.AddScaled(dx.AsSpan(start..end), length, direction.AsSpan(start));
            Vectors.AddScaled(_remainder.AsSpan(start..end), -length, product.AsSpan(start));
        });

    // Moves into the multipliers whatever part of the remainder they can carry, makes the next direction from the rest,
    // and returns the squared norm of that rest.
    private double UpdateDirection(double[] dy, double lastSquaredNorm)
    {
        _normal.Project(_remainder, dy, ProjectionShare);
        double squaredNorm = Vectors.Sum(pool.Sweep(_remainder.Length, SquaredNorm));
        pool.Sweep(_remainder.Length, (start, end) => TurnDirection(squaredNorm / lastSquaredNorm, start, end));
        return squaredNorm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SquaredNorm(int start, int end)
    {
        double sum = 0;
        for (int j = start; j < end; j++)
            sum += _inverseDiagonal[j] * _remainder[j] * _remainder[j];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TurnDirection(double kept, int start, int end)
    {
        for (int j = start; j < end; j++)
            _direction[j] = _inverseDiagonal[j] * _remainder[j] + kept * _direction[j];
    }

    // Multiplies the direction by the Newton matrix, and returns the curvature along it.
    private double Multiply()
    {
        double[] response = _response.IsZero ? _noResponse : _response.Times(model.DirectionalDerivatives(_direction));
        model.WriteGradientChange(_direction, response, _product);
        return Vectors.Sum(pool.Sweep(_product.Length, AddBarrier));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddBarrier(int start, int end)
    {
        int variables = model.Variables;
        for (int j = start; j < end; j++)
            _product[j] = _barrier[j] * _direction[j] + (j < variables ? _product[j] : 0);
        return Vectors.Dot(_direction.AsSpan(start..end), _product.AsSpan(start));
    }

    /// <summary>A step that keeps the constraints, and the right-hand side that it solves exactly.</summary>
    private sealed record Solution(double[] Dx, double[] Dy, double[] Right);
}
