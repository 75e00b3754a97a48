using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>A rectangular sparse matrix, kept by columns.</summary>
internal sealed class SparseMatrix
{
    private readonly int[] _start;
    private readonly (int Row, double Value)[] _entries;

    /// <summary>Entries at the same place are added, and zeros are dropped.</summary>
    public SparseMatrix(int rows, int columns, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        Rows = rows;
        Columns = columns;
        (int Row, int Column, double Value)[] all = [.. entries];
        int[] byRow = new Buckets(rows, Array.ConvertAll(all, entry => entry.Row)).Items;
        Buckets byColumn = new(columns, Array.ConvertAll(byRow, k => all[k].Column));

        _start = new int[columns + 1];
        _entries = new (int, double)[all.Length];
        int next = 0;
        int kept = 0;
        for (int column = 0; column < columns; column++)
        {
            int end = byColumn.Start[column + 1];
            while (next < end)
            {
                int row = Sorted(next).Row;
                double sum = 0;
                for (; next < end && Sorted(next).Row == row; next++)
                    sum += Sorted(next).Value;
                if (sum != 0)
                    _entries[kept++] = (row, sum);
            }
            _start[column + 1] = kept;
        }

        (int Row, int Column, double Value) Sorted(int k) => all[byRow[byColumn.Items[k]]];
    }

    private SparseMatrix(int rows, int[] start, (int Row, double Value)[] entries)
    {
        Rows = rows;
        Columns = start.Length - 1;
        _start = start;
        _entries = entries;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>A column's entries in order of rising row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<(int Row, double Value)> Column(int column) =>
        _entries.AsSpan(_start[column], _start[column + 1] - _start[column]);

    public IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        for (int column = 0; column < Columns; column++)
        {
            for (int p = _start[column]; p < _start[column + 1]; p++)
                yield return (_entries[p].Row, column, _entries[p].Value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Transposed()
    {
        int[] rows = new int[_start[Columns]];
        int[] columns = new int[rows.Length];
        for (int column = 0; column < Columns; column++)
        {
            for (int p = _start[column]; p < _start[column + 1]; p++)
                (rows[p], columns[p]) = (_entries[p].Row, column);
        }
        Buckets byRow = new(Rows, rows);
        var entries = new (int, double)[rows.Length];
        for (int k = 0; k < entries.Length; k++)
            entries[k] = (columns[byRow.Items[k]], _entries[byRow.Items[k]].Value);
        return new SparseMatrix(Columns, byRow.Start, entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Times(ReadOnlySpan<double> x)
    {
        double[] product = new double[Rows];
        for (int column = 0; column < Columns; column++)
        {
            foreach ((int row, double value) in Column(column))
                product[row] += value * x[column];
        }
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] TransposeTimes(ReadOnlySpan<double> y)
    {
        double[] product = new double[Columns];
        for (int column = 0; column < Columns; column++)
            product[column] = ColumnTimes(column, y);
        return product;
    }

    /// <summary>A new vector b + scale · Aᵀy.</summary>
    public double[] PlusTransposeTimes(double[] b, double scale, double[] y, ComputeThreadPool pool)
    {
        double[] sum = GC.AllocateUninitializedArray<double>(Columns);
        pool.Sweep(Columns, (start, end) =>
        {
            for (int column = start; column < end; column++)
                sum[column] = b[column] + ColumnTimes(column, y) * scale;
        });
        return sum;
    }

    /// <summary>One entry of Aᵀy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ColumnTimes(int column, ReadOnlySpan<double> y)
    {
        double sum = 0;
        foreach ((int row, double value) in Column(column))
            sum += value * y[row];
        return sum;
    }
}
