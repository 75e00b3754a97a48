using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The decisions allowed: A·x = b with x ≥ 0.</summary>
/// <param name="A">The constraints. A slack has exactly one entry, and no row has two slacks.</param>
/// <param name="B">Their right-hand sides.</param>
/// <param name="UpperBounds">A value for each variable that the constraints already keep it under. The certificate relies on it.</param>
internal sealed record Polytope(SparseMatrix A, double[] B, double[] UpperBounds)
{
    public double[] Residual(ReadOnlySpan<double> x) => Vectors.Plus(B, -1, A.Times(x));

    /// <summary>The largest residual, relative to the terms of its row.</summary>
    public double Violation(double[] x)
    {
        double[] sizes = [.. B.Select(Math.Abs)], residual = Residual(x);
        for (int column = 0; column < x.Length; column++)
        {
            foreach ((int row, double value) in A.Column(column))
                sizes[row] += Math.Abs(value * x[column]);
        }
        return Vectors.MaxAbs(Vectors.Of(B.Length, row => sizes[row] > 0 ? residual[row] / sizes[row] : 0));
    }

    /// <summary>The point strictly inside the polytope that is nearest a positive guess, or null if none is found.</summary>
    public double[]? Nearest(double[] guess, CancellationToken cancellation) =>
        Approach(guess, cancellation) is var x && Violation(x) <= 1e-10 && x.All(value => value > 0) ? x : null;

    /// <summary>
    /// Moves a guess toward the point of the polytope nearest it in relative entropy; zeros stay zero. That point is
    /// guess · exp(Aᵀy), and y minimises a smooth convex function, so damped Newton steps reach it from any guess.
    /// </summary>
    public double[] Approach(double[] guess, CancellationToken cancellation)
    {
        double[] x = guess;
        NormalEquations? normal = null;
        for (int step = 0; step < 80 && Violation(x) > 1e-13; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            (normal ??= new NormalEquations(A)).Factor(x);
            double[] residual = Residual(x), y = normal.Solve(residual), exponent = A.TransposeTimes(y);
            for (int j = 0; j < x.Length; j++)
                exponent[j] = x[j] > 0 ? exponent[j] : 0;
            double gain = Vectors.Dot(residual, y), length = Math.Min(1, 8 / Math.Max(exponent.Max(), 1));
            if (!(gain > 0))
                break;
            while (length > 1e-12 && Vectors.Dot(x, Vectors.Of(x.Length, j => BeyondLinear(length * exponent[j]))) > 0.9 * length * gain)
                length /= 2;
            x = Vectors.Times(x, Vectors.Of(x.Length, j => Math.Exp(length * exponent[j])));
        }
        return x;
    }

    private static double BeyondLinear(double t) => Math.Abs(t) < 1e-4 ? t * t / 2 : Math.Exp(t) - 1 - t;
}
