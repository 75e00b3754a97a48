using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// Solves A·W·Aᵀ y = r for a sparse A and changing positive diagonal weights W. Rows of A may depend on each other.
/// </summary>
internal sealed class NormalEquations
{
    // A longer column would fill the matrix, so it borders it as a row and column, with −1/w on the diagonal.
    private const int DenseColumnLength = 48;

    // Bordering pays only while most columns are left inside.
    private const int MinColumnsPerBorder = 4;

    // The shift keeps a dependent row's pivot positive; a few rounds of refinement take its effect out again.
    private const double RelativeShift = 1e-12;
    private const int MaxRefinements = 4;

    // A residual, relative to the first, that is down to rounding.
    private const double SolveTolerance = 1e-13;

    private readonly SparseMatrix _a;
    private readonly SparseMatrix _transposed;
    private readonly ComputeThreadPool _pool;
    private readonly SymmetricSolver _solver;

    // For each column of A, its row in the border, or −1.
    private readonly int[] _border;

    // The matrix lists its diagonal first, and then what each column of A adds off it, from these places on.
    private readonly int[] _firstEntry;
    private readonly double[] _work;
    private double[] _weights = [];

    public NormalEquations(SparseMatrix a, ComputeThreadPool pool)
    {
        _a = a;
        _transposed = a.Transposed();
        _pool = pool;
        _border = new int[a.Columns];
        int borders = 0;
        for (int column = 0; column < a.Columns; column++)
        {
            bool hasRoom = a.Columns > MinColumnsPerBorder * (borders + 1) && borders < a.Rows / DenseColumnLength;
            _border[column] = a.Column(column).Length > DenseColumnLength && hasRoom ? a.Rows + borders++ : -1;
        }
        _work = new double[a.Rows + borders];
        _firstEntry = new int[a.Columns];
        _solver = new SymmetricSolver(new SymmetricPattern(_work.Length, ListEntries(), pool), pool);
    }

    public void Factor(double[] weights)
    {
        _weights = weights;
        _pool.Sweep(_a.Rows, WriteDiagonal);
        _pool.Sweep(_a.Columns, WriteColumns);
        _solver.Factors.Factor();
    }

    public double[] Solve(double[] right)
    {
        double[] y = new double[_a.Rows];
        double[] residual = [.. right];
        double[] weighted = new double[_a.Columns];
        double tolerance = SolveTolerance * Vectors.MaxAbs(right);
        for (int round = 0; round < MaxRefinements && Vectors.MaxAbs(residual) > tolerance; round++)
        {
            residual.CopyTo(_work, 0);
            SolveShifted();
            Vectors.AddScaled(y, 1, _work);
            WriteWeighted(y, weighted);
            WriteResidual(right, weighted, residual);
        }
        return y;
    }

    /// <summary>The point with Ax = b that is nearest a guess, where a larger weight lets an entry move more.</summary>
    public double[] Restore(double[] guess, double[] b)
    {
        double[] residual = new double[_a.Rows];
        double[] x = new double[_a.Columns];
        WriteResidual(b, guess, residual);
        WriteWeighted(Solve(residual), x);
        Vectors.AddScaled(x, 1, guess);
        return x;
    }

    /// <summary>
    /// Takes Aᵀy from a vector so that A·W times it shrinks to a share of what it was, and takes y from the
    /// multipliers if there are any.
    /// </summary>
    public void Project(double[] vector, double[]? multipliers, double share)
    {
        double largestResidual = 0;
        for (int round = 0; round < MaxRefinements; round++)
        {
            double residual = Vectors.MaxAbs(_pool.Sweep(_a.Rows, (start, end) => WriteProduct(vector, start, end)));
            largestResidual = Math.Max(largestResidual, residual);
            if (residual <= share * largestResidual)
                return;
            SolveShifted();
            _pool.Sweep(_a.Columns, (start, end) => SubtractCorrection(vector, start, end));
            if (multipliers is not null)
                Vectors.AddScaled(multipliers, -1, _work);
        }
    }

    private (int Row, int Column)[] ListEntries()
    {
        List<(int, int)> entries = [.. Enumerable.Range(0, _work.Length).Select(row => (row, row))];
        for (int column = 0; column < _a.Columns; column++)
        {
            _firstEntry[column] = entries.Count;
            ReadOnlySpan<(int Row, double Value)> terms = _a.Column(column);
            for (int k = 0; k < terms.Length; k++)
            {
                if (_border[column] >= 0)
                    entries.Add((terms[k].Row, _border[column]));
                for (int other = 0; _border[column] < 0 && other < k; other++)
                    entries.Add((terms[k].Row, terms[other].Row));
            }
        }
        return [.. entries];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteDiagonal(int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            double scale = 0;
            double inside = 0;
            foreach ((int column, double value) in _transposed.Column(row))
            {
                double term = _weights[column] * value * value;
                scale += term;
                inside += _border[column] < 0 ? term : 0;
            }
            _solver.Factors[row] = new Real(inside + (scale > 0 ? RelativeShift * scale : 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteColumns(int start, int end)
    {
        SymmetricFactors<Real> entries = _solver.Factors;
        for (int column = start; column < end; column++)
        {
            int next = _firstEntry[column];
            ReadOnlySpan<(int Row, double Value)> terms = _a.Column(column);
            if (_border[column] >= 0)
                entries[_border[column]] = new Real(-1 / _weights[column]);
            for (int k = 0; k < terms.Length; k++)
            {
                if (_border[column] >= 0)
                    entries[next++] = new Real(terms[k].Value);
                for (int other = 0; _border[column] < 0 && other < k; other++)
                    entries[next++] = new Real(_weights[column] * terms[k].Value * terms[other].Value);
            }
        }
    }

    // W·Aᵀy.
    private void WriteWeighted(double[] y, double[] product) => _pool.Sweep(_a.Columns, (start, end) =>
    {
        for (int column = start; column < end; column++)
            product[column] = _weights[column] * _a.ColumnTimes(column, y);
    });

    // b − Ax.
    private void WriteResidual(double[] b, double[] x, double[] residual) => _pool.Sweep(_a.Rows, (start, end) =>
    {
        for (int row = start; row < end; row++)
            residual[row] = b[row] - _transposed.ColumnTimes(row, x);
    });

    // Writes some rows of A·W·vector, and returns the largest in size.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WriteProduct(double[] vector, int start, int end)
    {
        double[] weights = _weights;
        for (int row = start; row < end; row++)
        {
            double sum = 0;
            foreach ((int column, double value) in _transposed.Column(row))
                sum += value * (weights[column] * vector[column]);
            _work[row] = sum;
        }
        return Vectors.MaxAbs(_work.AsSpan(start..end));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractCorrection(double[] vector, int start, int end)
    {
        for (int column = start; column < end; column++)
            vector[column] -= _a.ColumnTimes(column, _work);
    }

    private void SolveShifted()
    {
        _work.AsSpan(_a.Rows).Clear();
        _solver.SolveInPlace(_work);
    }
}
