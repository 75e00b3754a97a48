using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Solves a step roughly, by conjugate gradients kept on the constraints. The preconditioner is the same system with a diagonal
/// in place of the Hessian. A rough step costs iterations but never truth: the ledger proves its bounds from scratch.
/// </summary>
internal sealed class TruncatedNewtonSystem(ISparseCostModel model, SparseMatrix a, Crew crew) : NewtonSystem
{
    private const int MostIterations = 300;
    private const double Tolerance = 0.02;

    private readonly NormalEquations _normal = new(a);
    private double[] _adversary = [], _response = [], _barrier = [], _compliance = [];

    public override bool Factorises => false;

    public override bool Prepare(double[] adversary, double[] response, double[] barrier)
    {
        (_adversary, _response, _barrier) = (adversary, response, barrier);
        double[] stiffness = model.Stiffness(adversary);
        _compliance = Vectors.Of(barrier.Length, j => 1 / (barrier[j] + (j < stiffness.Length ? stiffness[j] : 0)));
        _normal.Factor(_compliance);
        return true;
    }

    public override (double[] Dx, double[] Dy) Solve(double[] right, double[] residual)
    {
        // The constraints' residual is only rounding, so the curvature along its repair is left out.
        double[] dx = Vectors.Times(_compliance, a.TransposeTimes(_normal.Solve(residual))), dy = new double[residual.Length];
        double[] left = [.. right], direction = Project(left, dy);
        double size = Vectors.Dot(left, direction), enough = Tolerance * Tolerance * size;
        for (int iteration = 0; iteration < MostIterations && size > enough; iteration++)
        {
            double[] image = Apply(direction);
            double curvature = Vectors.Dot(direction, image);
            if (!(curvature > 0))
                break;
            Vectors.AddScaled(dx, size / curvature, direction);
            Vectors.AddScaled(left, -size / curvature, image);
            double[] projected = Project(left, dy);
            double nextSize = Vectors.Dot(left, projected);
            (direction, size) = (Vectors.Plus(projected, nextSize / size, direction), nextSize);
        }
        return (dx, dy);
    }

    // Moves into the multipliers whatever part of the residual they can carry, and preconditions the rest.
    private double[] Project(double[] left, double[] dy)
    {
        double[] y = _normal.Solve(a.Times(Vectors.Times(_compliance, left)));
        Vectors.AddScaled(dy, -1, y);
        Vectors.AddScaled(left, -1, a.TransposeTimes(y));
        return Vectors.Times(_compliance, left);
    }

    private double[] Apply(double[] direction)
    {
        double[] image = Vectors.Times(_barrier, direction);
        double[][] parts = crew.For(1e4 * model.Outcomes).Map(2, part =>
            part == 0 ? model.Bend(_adversary, direction) : model.Gradient(Respond(_response, model.Slopes(direction))));
        foreach (double[] part in parts)
            Vectors.AddScaled(image.AsSpan(0, part.Length), 1, part);
        return image;
    }
}
