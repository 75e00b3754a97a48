using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>A symmetric matrix, not necessarily definite, known by its products with vectors made of blocks.</summary>
internal interface ISymmetricOperator
{
    void Multiply(double[][] vector, double[][] product);

    /// <summary>
    /// Applies a positive semidefinite approximation of the inverse. It may take from the residual any part that it
    /// maps to zero.
    /// </summary>
    void Precondition(double[][] residual, double[][] result);
}

/// <summary>
/// Paige and Saunders' minimum residual method. Lanczos' recurrence makes the matrix tridiagonal, and plane rotations
/// solve that by least squares as it grows. Residuals are measured in the preconditioner's norm.
/// </summary>
internal sealed class Minres(ISymmetricOperator matrix, int[] blockLengths, ComputeThreadPool pool)
{
    // The last two Lanczos vectors, not normalised; the last one preconditioned; and the last two search directions.
    private double[][] _lanczos = NewVector(blockLengths);
    private double[][] _lastLanczos = NewVector(blockLengths);
    private double[][] _preconditioned = NewVector(blockLengths);
    private double[][] _direction = NewVector(blockLengths);
    private double[][] _lastDirection = NewVector(blockLengths);
    private double[][] _work = NewVector(blockLengths);

    public static double[][] NewVector(int[] blockLengths) => [.. blockLengths.Select(length => new double[length])];

    /// <summary>The inner product of two residuals in the preconditioner's norm. The first may be reduced.</summary>
    public double InnerProduct(double[][] a, double[][] b)
    {
        matrix.Precondition(a, _work);
        return Dot(_work, b);
    }

    /// <summary>Improves x, whose residual is given, for as long as <paramref name="goOn"/> says of its norm.</summary>
    public void Improve(double[][] x, double[][] residual, Func<double, bool> goOn)
    {
        for (int block = 0; block < x.Length; block++)
        {
            residual[block].CopyTo(_lanczos[block], 0);
            Array.Clear(_lastLanczos[block]);
            Array.Clear(_direction[block]);
            Array.Clear(_lastDirection[block]);
        }
        double norm = Precondition(_preconditioned);
        double lastNorm = 1;
        double remainder = norm;
        (double Cos, double Sin) rotation = (1, 0), lastRotation = (1, 0);
        while (norm > 0 && goOn(Math.Abs(remainder)))
        {
            matrix.Multiply(_preconditioned, _work);
            double diagonal = Dot(_preconditioned, _work) / (norm * norm);
            Combine(_lastLanczos, -norm / lastNorm, _lanczos, -diagonal / norm, _work, 1 / norm);
            (_lanczos, _lastLanczos) = (_lastLanczos, _lanczos);
            double nextNorm = Precondition(_work);

            // The new column of the tridiagonal matrix is (norm, diagonal, nextNorm). Three rotations make it upper.
            double farAbove = lastRotation.Sin * norm;
            double above = rotation.Sin * diagonal + lastRotation.Cos * rotation.Cos * norm;
            double unrotated = rotation.Cos * diagonal - lastRotation.Cos * rotation.Sin * norm;
            double pivot = double.Hypot(unrotated, nextNorm);
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return;
            (lastRotation, rotation) = (rotation, (unrotated / pivot, nextNorm / pivot));

            Combine(_lastDirection, -farAbove / pivot, _direction, -above / pivot, _preconditioned, 1 / (norm * pivot));
            (_direction, _lastDirection) = (_lastDirection, _direction);
            AddScaled(x, rotation.Cos * remainder, _direction);
            remainder *= -rotation.Sin;
            (_preconditioned, _work) = (_work, _preconditioned);
            (lastNorm, norm) = (norm, nextNorm);
        }
    }

    /// <summary>target += scale · source.</summary>
    public void AddScaled(double[][] target, double scale, double[][] source)
    {
        foreach ((double[] to, double[] from) in target.Zip(source))
            pool.Sweep(to.Length, (start, end) => Vectors.AddScaled(to.AsSpan(start..end), scale, from.AsSpan(start)));
    }

    // Preconditions the last Lanczos vector, and returns its norm. Rounding can make the square of a zero negative.
    private double Precondition(double[][] result)
    {
        matrix.Precondition(_lanczos, result);
        return Math.Sqrt(Math.Max(Dot(_lanczos, result), 0));
    }

    private double Dot(double[][] a, double[][] b) => a.Zip(b).Sum(pair => pool.Dot(pair.First, pair.Second));

    // target = own · target + first · a + second · b.
    private void Combine(double[][] target, double own, double[][] a, double first, double[][] b, double second)
    {
        foreach ((double[] to, double[] x, double[] y) in target.Zip(a, b))
        {
            pool.Sweep(to.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
            {
                for (int i = start; i < end; i++)
                    to[i] = own * to[i] + first * x[i] + second * y[i];
            });
        }
    }
}
