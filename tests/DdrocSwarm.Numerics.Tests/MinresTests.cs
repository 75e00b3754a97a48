using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Numerics.Tests;

public class MinresTests
{
    private const int First = 14;
    private const int Size = 20;

    [Fact]
    public void An_indefinite_system_is_solved_and_every_norm_reported_is_the_true_residuals()
    {
        RandomStream random = new(1);
        Matrix<double> noise = Matrix<double>.Build.Dense(Size, Size, (_, _) => random.NextDouble() - 0.5);
        double[] diagonal = Vectors.Of(Size, i => i < First ? 2 + i : -2 - i);
        Matrix<double> matrix = noise + noise.Transpose() + Matrix<double>.Build.DenseOfDiagonalArray(diagonal);
        Vector<double> right = Vector<double>.Build.Dense(Size, i => Math.Sin(i + 1));
        Vector<double> scales = matrix.Diagonal().Map(entry => 1 / Math.Abs(entry));
        int[] blocks = [First, Size - First];
        double[][] x = Minres.NewVector(blocks);
        double[][] residual = Minres.NewVector(blocks);
        Write(right, residual);
        int iterations = 0;

        new Minres(new Written(matrix, scales), blocks, ComputeThreadPool.Serial).Improve(x, residual, norm =>
        {
            Vector<double> left = right - matrix * Read(x);
            Assert.Equal(Math.Sqrt(left * left.PointwiseMultiply(scales)), norm, 1e-12);
            return norm > 1e-13 && iterations++ < 2 * Size;
        });

        Near.Equal(matrix.Solve(right), Read(x), 1e-11);
    }

    private static Vector<double> Read(double[][] blocks) => Vector<double>.Build.Dense([.. blocks[0], .. blocks[1]]);

    private static void Write(Vector<double> vector, double[][] blocks)
    {
        vector.ToArray()[..First].CopyTo(blocks[0], 0);
        vector.ToArray()[First..].CopyTo(blocks[1], 0);
    }

    private sealed class Written(Matrix<double> matrix, Vector<double> scales) : ISymmetricOperator
    {
        public void Multiply(double[][] vector, double[][] product) => Write(matrix * Read(vector), product);

        public void Precondition(double[][] residual, double[][] result) =>
            Write(Read(residual).PointwiseMultiply(scales), result);
    }
}
