using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The decisions allowed: A·x = b with x ≥ 0.</summary>
/// <param name="A">The constraints. A slack has exactly one entry, and no row has two slacks.</param>
/// <param name="B">Their right-hand sides.</param>
/// <param name="UpperBounds">
/// A value for each variable that the constraints already keep it under. The certificate relies on it.
/// </param>
internal sealed record Polytope(SparseMatrix A, double[] B, double[] UpperBounds)
{
    // A projection aims for rounding error, and counts as found somewhat short of it.
    private const double TargetViolation = 1e-13;
    private const double AcceptableViolation = 1e-10;

    // Several times what a projection takes if it exists.
    private const int MaxSteps = 80;

    // No step multiplies a variable by more than e to this power, which keeps the line search clear of overflow.
    private const double MaxExponent = 8;

    // Armijo's rule: curvature may take back this share of what the slope promises.
    private const double MaxCurvatureShare = 0.9;
    private const double MinStepLength = 1e-12;

    // Below this, exp(t) − 1 − t cancels and its leading term is the more accurate.
    private const double SeriesLimit = 1e-4;

    public double[] Residual(ReadOnlySpan<double> x) => Vectors.Plus(B, -1, A.Times(x));

    /// <summary>The largest residual, relative to the terms of its row.</summary>
    public double Violation(double[] x)
    {
        double[] residual = Residual(x);
        double[] sizes = [.. B.Select(Math.Abs)];
        for (int column = 0; column < x.Length; column++)
        {
            foreach ((int row, double value) in A.Column(column))
                sizes[row] += Math.Abs(value * x[column]);
        }
        return Vectors.MaxAbs(Vectors.Of(B.Length, row => sizes[row] > 0 ? residual[row] / sizes[row] : 0));
    }

    /// <summary>The point strictly inside that is nearest a positive guess, or null if none is found.</summary>
    public double[]? InteriorPointNear(double[] guess, CancellationToken cancellation)
    {
        double[] x = Approach(guess, cancellation);
        return Violation(x) <= AcceptableViolation && x.All(value => value > 0) ? x : null;
    }

    /// <summary>
    /// Moves a guess toward the point of the polytope nearest it in relative entropy; zeros stay zero. That point is
    /// guess · exp(Aᵀy), and y minimises a smooth convex function, so damped Newton steps reach it from any guess.
    /// </summary>
    public double[] Approach(double[] guess, CancellationToken cancellation)
    {
        double[] x = guess;
        NormalEquations? normal = null;
        for (int step = 0; step < MaxSteps && Violation(x) > TargetViolation; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            normal ??= new NormalEquations(A, new ComputeThreadPool(1, cancellation));
            normal.Factor(x);
            double[] residual = Residual(x);
            double[] y = normal.Solve(residual);
            double decrement = Vectors.Dot(residual, y);
            if (!(decrement > 0))
                break;

            double[] exponent = A.TransposeTimes(y);
            for (int j = 0; j < x.Length; j++)
                exponent[j] = x[j] > 0 ? exponent[j] : 0;
            double length = StepLength(x, exponent, decrement);
            x = Vectors.Times(x, Vectors.Of(x.Length, j => Math.Exp(length * exponent[j])));
        }
        return x;
    }

    private static double StepLength(double[] x, double[] exponent, double decrement)
    {
        double length = Math.Min(1, MaxExponent / Math.Max(exponent.Max(), 1));
        while (length > MinStepLength && Curvature() > MaxCurvatureShare * length * decrement)
            length /= 2;
        return length;

        double Curvature() => Vectors.Dot(x, Vectors.Of(x.Length, j => ExpBeyondLinear(length * exponent[j])));
    }

    private static double ExpBeyondLinear(double t) => Math.Abs(t) < SeriesLimit ? t * t / 2 : Math.Exp(t) - 1 - t;
}
