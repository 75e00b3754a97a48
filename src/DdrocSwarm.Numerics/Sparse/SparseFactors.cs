using System.Buffers;
using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// A sparse matrix, factorised in place as L·D·U without pivoting, and the entries of its inverse on the same pattern.
/// That is stable for definite and for diagonally dominant matrices, which are all that come here.
/// </summary>
internal sealed unsafe class SparseFactors<T>(SparsePattern pattern) where T : unmanaged, IScalar<T>
{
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T[] SelectedInverse()
    {
        _inverse ??= new T[pattern.Slots];
        (int[] lists, int[] placeArray) = pattern.Updates;
        int[] start = pattern.Start;
        int[] rows = pattern.Rows;
        fixed (T* factors = Entries, inverse = _inverse)
        fixed (int* places = placeArray)
        {
            // The off-diagonal parts of the factors and of the inverse: entry p at 2p, and its mirror image at 2p + 1.
            T* f = factors + pattern.Size;
            T* z = inverse + pattern.Size;
            for (int j = pattern.Size - 1; j >= 0; j--)
            {
                int end = start[j + 1];
                T corner = factors[j];
                new Span<T>(z + 2 * start[j], 2 * (end - start[j])).Clear();
                for (int p = start[j]; p < end; p++)
                {
                    int k = rows[p];
                    T l = f[2 * p];
                    T u = f[2 * p + 1];
                    T below = z[2 * p] - inverse[k] * l;
                    T beside = z[2 * p + 1] - u * inverse[k];
                    T* column = z + 2 * start[k];
                    T* later = z + 2 * p + 2;
                    int* place = places + lists[p];
                    for (T* factor = f + 2 * p + 2, last = f + 2 * end; factor < last; factor += 2, later += 2)
                    {
                        T* known = column + 2 * *place++;
                        below -= known[1] * factor[0];
                        beside -= factor[1] * known[0];
                        later[0] -= known[0] * l;
                        later[1] -= u * known[1];
                    }
                    z[2 * p] = below;
                    z[2 * p + 1] = beside;
                    corner -= u * below;
                }
                inverse[j] = corner;
            }
        }
        return _inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(bool fromRowSums)
    {
        (int[] lists, int[] placeArray) = pattern.Updates;
        int[] start = pattern.Start;
        int[] rows = pattern.Rows;
        fixed (T* diagonal = Entries)
        fixed (int* places = placeArray)
        {
            T* a = diagonal + pattern.Size;
            for (int j = 0; j < pattern.Size; j++)
            {
                int end = start[j + 1];
                T sum = diagonal[j];
                T pivot = sum;
                for (int p = start[j]; fromRowSums && p < end; p++)
                    pivot -= a[2 * p + 1];
                T inverse = T.Reciprocal(pivot);
                diagonal[j] = inverse;
                for (int p = start[j]; p < end; p++)
                {
                    T l = a[2 * p] * inverse;
                    T u = a[2 * p + 1] * inverse;
                    diagonal[rows[p]] -= l * (fromRowSums ? sum : a[2 * p + 1]);
                    T* column = a + 2 * start[rows[p]];
                    int* place = places + lists[p];
                    for (T* later = a + 2 * p + 2, last = a + 2 * end; later < last; later += 2)
                    {
                        T* target = column + 2 * *place++;
                        target[0] -= later[0] * u;
                        target[1] -= l * later[1];
                    }
                    a[2 * p] = l;
                    a[2 * p + 1] = u;
                }
            }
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
