using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Numerics.Tests;

public class SparseTests
{
    private const int LargeSize = 260;
    private const int LargeLinks = 3000;

    // Diagonally dominant, not symmetric, with a hub at 0.
    private static Matrix<double> Random(int size, int links, int seed)
    {
        RandomStream random = new(seed);
        Matrix<double> matrix = Matrix<double>.Build.Dense(size, size);
        for (int k = 0; k < links; k++)
            matrix[k % 3 == 0 ? 0 : random.NextInt(size), random.NextInt(size)] = -random.NextDouble();
        for (int row = 0; row < size; row++)
            matrix[row, row] = 0.1 + matrix[row, row] - matrix.Row(row).Sum();
        return matrix;
    }

    private static (int Row, int Column)[] Entries(Matrix<double> matrix) =>
        [.. matrix.EnumerateIndexed().Where(entry => entry.Item3 != 0).Select(entry => (entry.Item1, entry.Item2))];

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(30, 60, false)]
    [InlineData(30, 2000, true)]
    [InlineData(250, 900, true)]
    [InlineData(LargeSize, LargeLinks, true)]
    [InlineData(LargeSize, LargeLinks, false)]
    public void Solves_and_the_selected_inverse_match_MathNet(int size, int links, bool fromRowSums)
    {
        Matrix<double> matrix = Random(size, links, size);
        Matrix<double> inverse = matrix.Inverse();
        SparsePattern pattern = new(size, Entries(matrix));
        SparseFactors<Real> factors = new(pattern);
        foreach ((int row, int column) in Entries(matrix))
        {
            double value = row == column && fromRowSums ? matrix.Row(row).Sum() : matrix[row, column];
            factors.Entries[pattern.Slot(row, column)] = new Real(value);
        }
        if (fromRowSums)
            factors.FactorFromRowSums();
        else
            factors.Factor();

        Vector<double> right = Vector<double>.Build.Dense(size, k => Math.Sin(k + 1));
        Near.Equal(inverse * right, Real.Unwrap(factors.Solve(Real.Wrap(right.ToArray()))), 1e-11);
        Near.Equal(right * inverse, Real.Unwrap(factors.SolveTransposed(Real.Wrap(right.ToArray()))), 1e-11);
        Real[] selected = factors.SelectedInverse();
        Near.Equal(Entries(matrix).Select(entry => inverse[entry.Column, entry.Row]),
            Entries(matrix).Select(entry => selected[pattern.Slot(entry.Column, entry.Row)].Value), 1e-11);
    }

    [Fact]
    public void A_large_pattern_has_panels_as_well_as_single_columns()
    {
        SparsePattern pattern = new(LargeSize, Entries(Random(LargeSize, LargeLinks, LargeSize)));
        int inPanels = Panels.Width * Panels.FirstColumns(pattern).Count(isFirst => isFirst);
        Assert.InRange(inPanels, LargeSize / 2, LargeSize - 10);
    }

    [Theory]
    [InlineData(40, 120)]
    [InlineData(LargeSize, LargeLinks)]
    public void Dual_numbers_give_the_derivative_of_the_inverse(int size, int links)
    {
        Matrix<double> matrix = Random(size, links, size);
        Matrix<double> change = matrix.Map(value => value * value);
        Matrix<double> inverse = matrix.Inverse();
        Matrix<double> expected = -inverse * change * inverse;
        SparsePattern pattern = new(size, Entries(matrix));
        SparseFactors<Dual<Real>> factors = new(pattern);
        foreach ((int row, int column) in Entries(matrix))
        {
            Dual<Real> entry = new(new Real(matrix[row, column]), new Real(change[row, column]));
            factors.Entries[pattern.Slot(row, column)] = entry;
        }
        factors.Factor();
        Dual<Real>[] selected = factors.SelectedInverse();
        Near.Equal(Entries(matrix).Select(entry => expected[entry.Row, entry.Column]),
            Entries(matrix).Select(entry => selected[pattern.Slot(entry.Row, entry.Column)].Slope.Value), 1e-11);
    }

    [Fact]
    public void The_order_leaves_a_tree_without_fill_and_a_grid_with_little()
    {
        SparsePattern tree = new(1000, Enumerable.Range(1, 999).Select(node => (node, (node - 1) / 3)));
        Assert.Equal(999, tree.Rows.Length);

        // Row by row, a 60 by 60 grid would fill a band of 60 entries for each of its 3,600 nodes.
        var across = Enumerable.Range(0, 3600).Where(node => node % 60 < 59).Select(node => (node, node + 1));
        var down = Enumerable.Range(0, 3540).Select(node => (node, node + 60));
        SparsePattern grid = new(3600, across.Concat(down));
        Assert.InRange(grid.Rows.Length, 7080, 60 * 3600 / 3);
    }

    [Fact]
    public void Normal_equations_cope_with_a_long_column_and_a_repeated_row()
    {
        RandomStream random = new(3);
        Matrix<double> a = Matrix<double>.Build.Dense(120, 200, (row, column) =>
        {
            bool hasEntry = column == 0 || column % 119 == row || random.NextInt(80) == 0;
            return hasEntry ? 0.5 + random.NextDouble() : 0;
        });
        a.SetRow(119, a.Row(7));
        double[] weights = Vectors.Of(200, _ => Math.Exp(6 * random.NextDouble()));
        Matrix<double> normal = a * Matrix<double>.Build.DenseOfDiagonalArray(weights) * a.Transpose();
        Vector<double> right = a * Vector<double>.Build.Dense(200, k => Math.Cos(k));
        NormalEquations equations = new(new SparseMatrix(120, 200, a.EnumerateIndexed()), ComputeThreadPool.Serial);
        equations.Factor(weights);
        Near.Equal(right, normal * Vector<double>.Build.Dense(equations.Solve(right.ToArray())), 1e-10);
    }
}
