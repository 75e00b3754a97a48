using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Solves a step roughly, by conjugate gradients kept on the constraints. The preconditioner is the same system with a diagonal
/// in place of the Hessian. A rough step costs iterations but never truth: the tracker proves its bounds from scratch.
/// </summary>
internal sealed class TruncatedNewtonSystem(ISparseCostModel model, SparseMatrix a, ComputeThreadPool pool) : NewtonSystem
{
    private const int MaxIterations = 300;
    private const double Tolerance = 0.02;

    private readonly NormalEquations _normal = new(a);
    private double[] _adversary = [], _barrier = [], _compliance = [];
    private WorstCaseHessian _response = new([]);

    public override bool Factorises => false;

    public override bool Prepare(double[] adversary, WorstCaseHessian response, double[] barrier)
    {
        (_adversary, _response, _barrier) = (adversary, response, barrier);
        double[] stiffness = model.HessianDiagonal(adversary);
        _compliance = Vectors.Of(barrier.Length, j => 1 / (barrier[j] + (j < stiffness.Length ? stiffness[j] : 0)));
        _normal.Factor(_compliance);
        return true;
    }

    public override (double[] Dx, double[] Dy) Solve(double[] right, double[] residual)
    {
        // The constraints' residual is only rounding, so the curvature along its repair is left out.
        double[] dx = Vectors.Times(_compliance, a.TransposeTimes(_normal.Solve(residual))), dy = new double[residual.Length];
        double[] left = [.. right], direction = new double[right.Length], image = new double[right.Length];
        double size = Turn(direction, left, dy, double.PositiveInfinity), enough = Tolerance * Tolerance * size;
        for (int iteration = 0; iteration < MaxIterations && size > enough; iteration++)
        {
            Apply(direction, image);
            double curvature = Vectors.Dot(direction, image);
            if (!(curvature > 0))
                break;
            Vectors.AddScaled(dx, size / curvature, direction);
            Vectors.AddScaled(left, -size / curvature, image);
            size = Turn(direction, left, dy, size);
        }
        return (dx, dy);
    }

    // Moves into the multipliers whatever part of the residual they can carry, makes the next direction from the rest, and returns its size.
    private double Turn(double[] direction, double[] left, double[] dy, double lastSize)
    {
        _normal.Project(left, dy);
        double size = 0;
        for (int j = 0; j < left.Length; j++)
            size += _compliance[j] * left[j] * left[j];
        double kept = size / lastSize;
        for (int j = 0; j < left.Length; j++)
            direction[j] = _compliance[j] * left[j] + kept * direction[j];
        return size;
    }

    private void Apply(double[] direction, double[] image)
    {
        for (int j = 0; j < image.Length; j++)
            image[j] = _barrier[j] * direction[j];
        // A fixed adversary does not respond.
        double[][] parts = pool.SizedFor(1e4 * model.Outcomes).Map(_response.IsZero ? 1 : 2, part =>
            part == 0 ? model.HessianTimes(_adversary, direction) : model.Gradient(_response.Times(model.DirectionalDerivatives(direction))));
        foreach (double[] part in parts)
            Vectors.AddScaled(image.AsSpan(0, part.Length), 1, part);
    }
}
