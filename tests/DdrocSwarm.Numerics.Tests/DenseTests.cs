using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Numerics.Tests;

public class DenseTests
{
    // Sizes on both sides of each tile, leaf, panel and band. A width that this machine lacks runs in software.
    public static TheoryData<int, int> Cases => TheoryRows.Of(
        from size in new[] { 1, 5, 24, 25, 61, 130, 275, 530 }
        from width in Enumerable.Range(0, 3)
        select (size, width));

    private static Matrix<double> Random(int rows, int columns, int seed)
    {
        RandomStream random = new(seed);
        return Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextDouble() - 0.5);
    }

    private static Matrix<double> Definite(int size)
    {
        Matrix<double> root = Random(size, size, size);
        return root.TransposeThisAndMultiply(root) + Matrix<double>.Build.DenseIdentity(size);
    }

    private static DenseMatrix From(Matrix<double> matrix)
    {
        DenseMatrix block = new(matrix.RowCount, matrix.ColumnCount);
        for (int row = 0; row < block.Rows; row++)
            matrix.Row(row).ToArray().CopyTo(block.Row(row));
        return block;
    }

    private static Matrix<double> To(DenseMatrix block) =>
        Matrix<double>.Build.Dense(block.Rows, block.Columns, (row, column) => block[row, column]);

    private static DenseMatrix Inverse(Matrix<double> matrix, int threads, SimdWidth width)
    {
        Cholesky cholesky = new(new ComputeThreadPool(threads), MicroKernel.Of(width));
        DenseMatrix block = From(matrix);
        Assert.True(cholesky.Factor(block));
        cholesky.Invert(block, new DenseMatrix(block.Rows, block.Rows));
        return block;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Products_match_MathNet(int size, int width)
    {
        Matrix<double> a = Random(size + 3, size, 1);
        Matrix<double> b = Random(size + 3, size + 2, 2);
        Matrix<double> c = Random(size, size + 2, 3);
        MatrixMultiplier product = new(new ComputeThreadPool(2), MicroKernel.Of((SimdWidth)width));
        DenseMatrix full = From(c);
        DenseMatrix gram = new(size, size);
        product.Add(full, -2, From(a), From(b));
        product.AddGram(gram, 1, From(a));
        Near.Equal((c - 2 * a.TransposeThisAndMultiply(b)).Enumerate(), To(full).Enumerate(), 1e-13);
        Matrix<double> expectedGram = a.TransposeThisAndMultiply(a);
        Near.Equal(expectedGram.UpperTriangle().Enumerate(), To(gram).UpperTriangle().Enumerate(), 1e-13);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Factors_solves_and_inverses_match_MathNet(int size, int width)
    {
        Matrix<double> matrix = Definite(size);
        var reference = matrix.Cholesky();
        DenseMatrix factor = From(matrix);
        Cholesky cholesky = new(new ComputeThreadPool(2), MicroKernel.Of((SimdWidth)width));
        Assert.True(cholesky.Factor(factor));
        Near.Equal(reference.Factor.Transpose().Enumerate(), To(factor).UpperTriangle().Enumerate(), 1e-12);

        double[] x = Random(size, 1, 4).Column(0).ToArray();
        Vector<double> solution = reference.Solve(Vector<double>.Build.DenseOfArray(x));
        cholesky.ForwardSubstitute(factor, x);
        cholesky.BackSubstitute(factor, x);
        Near.Equal(solution, x, 1e-11);
        Matrix<double> inverse = reference.Solve(Matrix<double>.Build.DenseIdentity(size));
        Near.Equal(inverse.Enumerate(), To(Inverse(matrix, 2, (SimdWidth)width)).Enumerate(), 1e-11);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void A_few_columns_are_solved_against_a_large_triangle(int columns)
    {
        const int Size = 1030;
        Matrix<double> upper = Random(Size, Size, 1).UpperTriangle() + 30 * Matrix<double>.Build.DenseIdentity(Size);
        Matrix<double> solution = Random(Size, columns, 2);
        DenseMatrix right = From(upper.TransposeThisAndMultiply(solution));
        new Cholesky(new ComputeThreadPool(2)).SolveTransposed(From(upper), right);
        Near.Equal(solution.Enumerate(), To(right).Enumerate(), 1e-13);
    }

    [Fact]
    public void Neither_threads_nor_vector_width_change_a_bit()
    {
        Matrix<double> matrix = Definite(533);
        Matrix<double> first = To(Inverse(matrix, 1, SimdWidth.Portable));
        Assert.Equal(first, To(Inverse(matrix, 2, SimdWidth.Vector256)));
        Assert.Equal(first, To(Inverse(matrix, 5, SimdWidth.Vector512)));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(280)]
    [InlineData(399)]
    public void An_indefinite_matrix_is_reported(int row)
    {
        Matrix<double> matrix = Definite(400);
        matrix[row, row] = -1;
        Assert.False(new Cholesky(new ComputeThreadPool(2)).Factor(From(matrix)));
    }
}
