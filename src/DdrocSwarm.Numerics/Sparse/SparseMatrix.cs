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
        long[] keys = new long[all.Length];
        double[] values = new double[all.Length];
        for (int k = 0; k < all.Length; k++)
        {
            keys[k] = (long)all[k].Column << 32 | (uint)all[k].Row;
            values[k] = all[k].Value;
        }
        Array.Sort(keys, values);

        _start = new int[columns + 1];
        _entries = new (int, double)[all.Length];
        int next = 0;
        int kept = 0;
        for (int column = 0; column < columns; column++)
        {
            while (next < keys.Length && keys[next] >> 32 == column)
            {
                long key = keys[next];
                double sum = 0;
                for (; next < keys.Length && keys[next] == key; next++)
                    sum += values[next];
                if (sum != 0)
                    _entries[kept++] = ((int)key, sum);
            }
            _start[column + 1] = kept;
        }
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

    public double[] Times(ReadOnlySpan<double> x)
    {
        double[] product = new double[Rows];
        AddTimes(product, x, []);
        return product;
    }

    /// <summary>target += A · diag(weights) · x, where no weights stand for ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTimes(Span<double> target, ReadOnlySpan<double> x, ReadOnlySpan<double> weights)
    {
        for (int column = 0; column < Columns; column++)
        {
            double amount = weights.IsEmpty ? x[column] : weights[column] * x[column];
            foreach ((int row, double value) in Column(column))
                target[row] += value * amount;
        }
    }

    public double[] TransposeTimes(ReadOnlySpan<double> y)
    {
        double[] product = new double[Columns];
        AddTransposeTimes(product, 1, y);
        return product;
    }

    /// <summary>target += scale · Aᵀy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposeTimes(Span<double> target, double scale, ReadOnlySpan<double> y)
    {
        for (int column = 0; column < Columns; column++)
        {
            double sum = 0;
            foreach ((int row, double value) in Column(column))
                sum += value * y[row];
            target[column] += scale * sum;
        }
    }
}
