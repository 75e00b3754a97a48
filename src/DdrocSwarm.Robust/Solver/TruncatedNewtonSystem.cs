using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Solves a step roughly, by projected conjugate gradients. The preconditioner is the same system with a diagonal in
/// place of the Hessian. A rough step costs iterations but never truth: the tracker proves its bounds from scratch.
/// </summary>
internal sealed class TruncatedNewtonSystem(ISparseCostModel model, SparseMatrix a, ComputeThreadPool pool)
    : NewtonSystem
{
    // Past these, a fresh Newton step gains more than solving this one better.
    private const int MaxIterations = 300;
    private const double RelativeTolerance = 0.02;

    // The rough arithmetic of one product, for deciding whether a second thread pays.
    private const double WorkPerOutcome = 1e4;

    private readonly NormalEquations _normal = new(a);
    private double[] _adversary = [];
    private double[] _barrier = [];
    private double[] _inverseDiagonal = [];
    private WorstCaseHessian _response = new DiagonalHessian([]);

    public override bool Factorises => false;

    public override bool Prepare(double[] adversary, WorstCaseHessian response, double[] barrier)
    {
        _adversary = adversary;
        _response = response;
        _barrier = barrier;
        double[] diagonal = model.HessianDiagonal(adversary);
        _inverseDiagonal = Vectors.Of(barrier.Length, j => 1 / (barrier[j] + (j < diagonal.Length ? diagonal[j] : 0)));
        _normal.Factor(_inverseDiagonal);
        return true;
    }

    public override (double[] Dx, double[] Dy) Solve(double[] right, double[] residual)
    {
        // The constraints' residual is only rounding, so the curvature along its repair is left out.
        double[] dx = Vectors.Times(_inverseDiagonal, a.TransposeTimes(_normal.Solve(residual)));
        double[] dy = new double[residual.Length];
        double[] remainder = [.. right];
        double[] direction = new double[right.Length];
        double[] product = new double[right.Length];
        double squaredNorm = UpdateDirection(direction, remainder, dy, double.PositiveInfinity);
        double tolerance = RelativeTolerance * RelativeTolerance * squaredNorm;
        for (int iteration = 0; iteration < MaxIterations && squaredNorm > tolerance; iteration++)
        {
            Multiply(direction, product);
            double curvature = Vectors.Dot(direction, product);
            if (!(curvature > 0))
                break;
            Vectors.AddScaled(dx, squaredNorm / curvature, direction);
            Vectors.AddScaled(remainder, -squaredNorm / curvature, product);
            squaredNorm = UpdateDirection(direction, remainder, dy, squaredNorm);
        }
        return (dx, dy);
    }

    // Moves into the multipliers whatever part of the remainder they can carry, makes the next direction from the rest,
    // and returns the squared norm of that rest.
    private double UpdateDirection(double[] direction, double[] remainder, double[] dy, double lastSquaredNorm)
    {
        _normal.Project(remainder, dy);
        double squaredNorm = 0;
        for (int j = 0; j < remainder.Length; j++)
            squaredNorm += _inverseDiagonal[j] * remainder[j] * remainder[j];
        double beta = squaredNorm / lastSquaredNorm;
        for (int j = 0; j < remainder.Length; j++)
            direction[j] = _inverseDiagonal[j] * remainder[j] + beta * direction[j];
        return squaredNorm;
    }

    private void Multiply(double[] direction, double[] product)
    {
        for (int j = 0; j < product.Length; j++)
            product[j] = _barrier[j] * direction[j];

        // A fixed adversary does not respond.
        int terms = _response.IsZero ? 1 : 2;
        foreach (double[] term in pool.SizedFor(WorkPerOutcome * model.Outcomes).Map(terms, Term))
            Vectors.AddScaled(product.AsSpan(0, term.Length), 1, term);

        double[] Term(int index) => index == 0
            ? model.HessianTimes(_adversary, direction)
            : model.Gradient(_response.Times(model.DirectionalDerivatives(direction)));
    }
}
