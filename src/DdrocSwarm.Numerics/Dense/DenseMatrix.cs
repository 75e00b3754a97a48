using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>A dense row-major matrix, or a rectangular window on one.</summary>
internal readonly struct DenseMatrix
{
    // The doubles in a cache line.
    private const int CacheLine = 8;

    // Mirroring this many rows at once uses whole cache lines of the columns that it reads.
    private const int MirrorRowsPerTask = 2 * CacheLine;

    // A shorter stretch of each row would end before the processor has begun to read ahead.
    private const int MinColumnsPerTask = 256;

    private readonly double[] _entries;
    private readonly int _offset;

    /// <summary>A matrix of zeros.</summary>
    public DenseMatrix(int rows, int columns)
    {
        // Rows are an odd number of cache lines apart, so that a column does not crowd into one cache set.
        int linesPerRow = (columns + CacheLine - 1) / CacheLine | 1;
        Rows = rows;
        Columns = columns;
        Stride = linesPerRow * CacheLine;
        _entries = new double[checked(rows * Stride + 1)];
    }

    private DenseMatrix(double[] entries, int offset, int rows, int columns, int stride)
    {
        _entries = entries;
        _offset = offset;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _entries[_offset + row * Stride + column];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => new(_entries, _offset + row * Stride, Columns);

    public DenseMatrix Submatrix(int row, int column, int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(row + rows, Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(column + columns, Columns);
        return new DenseMatrix(_entries, _offset + row * Stride + column, rows, columns, Stride);
    }

    public DenseMatrix Copy()
    {
        DenseMatrix copy = new(Rows, Columns);
        for (int row = 0; row < Rows; row++)
            Row(row).CopyTo(copy.Row(row));
        return copy;
    }

    /// <summary>The sum of the rows, each times its weight.</summary>
    public double[] TransposeTimes(ReadOnlySpan<double> weights)
    {
        double[] sum = new double[Columns];
        for (int row = 0; row < Rows; row++)
            Vectors.AddScaled(sum, weights[row], Row(row));
        return sum;
    }

    /// <summary>The same, with the columns shared between threads.</summary>
    public double[] TransposeTimes(double[] weights, ComputeThreadPool pool)
    {
        DenseMatrix self = this;
        double[] sum = new double[Columns];
        int width = Math.Max(MinColumnsPerTask, (Columns + 7) / 8);
        pool.SizedFor(8.0 * Rows * Columns).Ranges(Columns, width, (start, end) =>
            self.Submatrix(0, start, self.Rows, end - start).TransposeTimes(weights).CopyTo(sum, start));
        return sum;
    }

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
            Row(row).Clear();
    }

    /// <summary>Copies the upper triangle onto the lower, in tiles that stay in cache.</summary>
    public void MirrorUpper(ComputeThreadPool pool)
    {
        DenseMatrix self = this;
        pool.SizedFor(16.0 * Rows * Rows).Ranges(Rows, MirrorRowsPerTask, self.MirrorRows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MirrorRows(int start, int end)
    {
        for (int column = 0; column < end; column++)
        {
            ReadOnlySpan<double> source = Row(column);
            for (int row = Math.Max(start, column + 1); row < end; row++)
                this[row, column] = source[row];
        }
    }
}
