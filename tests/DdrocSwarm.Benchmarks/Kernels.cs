using DdrocSwarm.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Benchmarks;

internal static class Kernels
{
    public static void Run(Bench _)
    {
        Control.UseSingleThread();
        Matrix<double> reference = Matrix<double>.Build.Random(1000, 1000, 1);
        Sample mathNet = Sample.Timing(() => reference.TransposeThisAndMultiply(reference), 3).Map(seconds => 2 / seconds);
        Console.WriteLine($"MathNet product, n = 1000, 1 thread: {mathNet} GFLOP/s");
        foreach ((int n, int threads) in new[] { (1000, 1), (1000, 2), (2000, 1), (2000, 2) })
        {
            RandomStream random = new(1);
            DenseMatrix a = new(n, n), c = new(n, n), scratch = new(n, n);
            for (int row = 0; row < n; row++)
                Vectors.Of(n, column => random.NextDouble() + (row == column ? n : 0)).CopyTo(a.Row(row));
            (Cholesky cholesky, double cube) = (new(new ComputeThreadPool(threads)), Math.Pow(n, 3) / 1e9);
            Sample product = Sample.Timing(() => new MatrixMultiplier(new ComputeThreadPool(threads), MicroKernel.Widest).Add(c, 1, a, a), 9, 5).Map(seconds => 2 * cube / seconds);
            (double Factor, double Invert)[] times = [.. Enumerable.Range(0, 24).Select(_ =>
            {
                for (int row = 0; row < n; row++)
                    a.Row(row).CopyTo(c.Row(row));
                return (Sample.Seconds(() => cholesky.Factor(c)), Sample.Seconds(() => cholesky.Invert(c, scratch)));
            }).ToArray().Skip(15)];
            Sample factor = new(times.Select(time => cube / 3 / time.Factor)), invert = new(times.Select(time => 2 * cube / 3 / time.Invert));
            Console.WriteLine($"n = {n}, {threads} threads, GFLOP/s: product {product}, "
                + $"Cholesky {factor} = {factor.Median / product.Median:P0}, inverse {invert} = {invert.Median / product.Median:P0}");
        }
    }
}
