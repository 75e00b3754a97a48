using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DdrocSwarm.Numerics;

/// <summary>
/// A sparse matrix, factorised in place as L·D·U without pivoting, and the entries of its inverse on the same pattern.
/// That is stable for definite and for diagonally dominant matrices, which are all that come here.
/// </summary>
internal sealed unsafe class SparseFactors<T>(SparsePattern pattern) where T : unmanaged, IScalar<T>
{
    private readonly bool[] _panels = Panels.FirstColumns(pattern);
    private T[]? _inverse;

    /// <summary>The matrix by slot before it is factorised; afterwards 1/D, L and U.</summary>
    public T[] Entries { get; } = new T[pattern.Slots];

    public void Factor() => Eliminate(fromRowSums: false);

    /// <summary>
    /// Factorises a matrix whose diagonal slots hold its row sums instead of its diagonal. Where no other entry is
    /// positive, no step then subtracts (Grassmann, Taksar and Heyman), and tiny probabilities keep their relative
    /// accuracy.
    /// </summary>
    public void FactorFromRowSums() => Eliminate(fromRowSums: true);

    /// <summary>A⁻¹b.</summary>
    public T[] Solve(ReadOnlySpan<T> b) => SolveCopy(b, transposed: false);

    /// <summary>Overwrites b with A⁻¹b. Several threads may solve at once.</summary>
    public void SolveInPlace(Span<T> b) => Substitute(b, transposed: false);

    /// <summary>A⁻ᵀb.</summary>
    public T[] SolveTransposed(ReadOnlySpan<T> b) => SolveCopy(b, transposed: true);

    /// <summary>The inverse on the pattern, by slot (Takahashi's recurrence). The next call reuses the array.</summary>
    public T[] SelectedInverse()
    {
        _inverse ??= new T[pattern.Slots];
        fixed (T* factors = Entries, inverse = _inverse)
        {
            if (typeof(T) == typeof(Real))
                Elimination<T, RealPair>.Invert(pattern, _panels, factors, inverse);
            else if (typeof(T) == typeof(Dual<Real>) && Vector256.IsHardwareAccelerated)
                Elimination<T, DualPair>.Invert(pattern, _panels, factors, inverse);
            else
                Elimination<T, ScalarPair<T>>.Invert(pattern, _panels, factors, inverse);
        }
        return _inverse;
    }

    private void Eliminate(bool fromRowSums)
    {
        fixed (T* entries = Entries)
        {
            if (typeof(T) == typeof(Real))
                Elimination<T, RealPair>.Factor(pattern, _panels, entries, fromRowSums);
            else if (typeof(T) == typeof(Dual<Real>) && Vector256.IsHardwareAccelerated)
                Elimination<T, DualPair>.Factor(pattern, _panels, entries, fromRowSums);
            else
                Elimination<T, ScalarPair<T>>.Factor(pattern, _panels, entries, fromRowSums);
        }
    }

    private T[] SolveCopy(ReadOnlySpan<T> b, bool transposed)
    {
        T[] solution = b[..pattern.Size].ToArray();
        Substitute(solution, transposed);
        return solution;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(Span<T> b, bool transposed)
    {
        int n = pattern.Size;
        int[] start = pattern.Start;
        int[] rows = pattern.Rows;
        int[] order = pattern.Order;
        T[] entries = Entries;

        // L and U are interleaved after the diagonal, and transposing swaps their roles.
        int lower = transposed ? n + 1 : n;
        int upper = transposed ? n : n + 1;
        T[] x = ArrayPool<T>.Shared.Rent(n);
        Array.Clear(x, 0, n);
        for (int j = 0; j < n; j++)
        {
            T value = x[j] + b[order[j]];
            x[j] = value;
            for (int p = start[j], end = start[j + 1]; p < end; p++)
                x[rows[p]] -= entries[lower + 2 * p] * value;
        }
        for (int j = n - 1; j >= 0; j--)
        {
            T value = x[j] * entries[j];
            for (int p = start[j], end = start[j + 1]; p < end; p++)
                value -= entries[upper + 2 * p] * x[rows[p]];
            x[j] = value;
            b[order[j]] = value;
        }
        ArrayPool<T>.Shared.Return(x);
    }
}
