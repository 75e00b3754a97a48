using DdrocSwarm.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Benchmarks;

/// <summary>The dense kernels in GFLOP/s, beside MathNet's managed product.</summary>
internal static class Kernels
{
    private const int Runs = 9;

    public static void Run(Bench _)
    {
        const int Size = 1000;
        Control.UseSingleThread();
        Matrix<double> matrix = Matrix<double>.Build.Random(Size, Size, 1);
        Sample seconds = Sample.Timing(() => matrix.TransposeThisAndMultiply(matrix), runs: 3);
        Console.WriteLine($"MathNet product, n = {Size}, 1 thread: {Gigaflops(seconds, 2, Size)} GFLOP/s");
        foreach (int size in new[] { 1000, 2000 })
        {
            Measure(size, threads: 1);
            Measure(size, threads: 2);
        }
    }

    private static void Measure(int size, int threads)
    {
        DenseMatrix matrix = DiagonallyDominant(size);
        DenseMatrix result = new(size, size);
        DenseMatrix scratch = new(size, size);
        MatrixMultiplier multiplier = new(new ComputeThreadPool(threads), MicroKernel.Widest);
        Cholesky cholesky = new(new ComputeThreadPool(threads));

        Sample productSeconds = Sample.Timing(() => multiplier.Add(result, 1, matrix, matrix), Runs, warmUps: 5);
        Sample product = Gigaflops(productSeconds, 2, size);
        Sample factor = Gigaflops(Sample.Of(SecondsToFactor, Runs, warmUps: 15), 1.0 / 3, size);
        Sample inverse = Gigaflops(Sample.Of(SecondsToInvert, Runs, warmUps: 15), 2.0 / 3, size);
        Console.WriteLine($"n = {size}, {threads} threads, GFLOP/s: product {product}, "
            + $"Cholesky {factor} = {factor.Median / product.Median:P0}, "
            + $"inverse {inverse} = {inverse.Median / product.Median:P0}");

        double SecondsToFactor()
        {
            for (int row = 0; row < size; row++)
                matrix.Row(row).CopyTo(result.Row(row));
            return Sample.Seconds(() => cholesky.Factor(result));
        }

        double SecondsToInvert()
        {
            SecondsToFactor();
            return Sample.Seconds(() => cholesky.Invert(result, scratch));
        }
    }

    /// <summary>The speed of work that takes a multiple of size³ operations.</summary>
    private static Sample Gigaflops(Sample seconds, double multiple, int size) =>
        seconds.Map(time => multiple * Math.Pow(size, 3) / 1e9 / time);

    private static DenseMatrix DiagonallyDominant(int size)
    {
        RandomStream random = new(1);
        DenseMatrix matrix = new(size, size);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                matrix.Row(row)[column] = random.NextDouble() + (row == column ? size : 0);
        }
        return matrix;
    }
}
