using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The two sweeps over the columns of <see cref="SparseFactors{T}"/>. Off the diagonal, entry p is at 2p and its mirror
/// image at 2p + 1, and the two make pair p.
/// </summary>
internal static unsafe class Elimination<T, TPair>
    where T : unmanaged, IScalar<T>
    where TPair : unmanaged, IPair<TPair>
{
    /// <summary>Overwrites the matrix with 1/D, L and U, from the first column to the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(SparsePattern pattern, bool[] startsPanel, T* diagonal, bool fromRowSums)
    {
        (int[] lists, int[] placeArray) = pattern.Updates;
        int[] start = pattern.Start;
        int[] rows = pattern.Rows;
        T* a = diagonal + pattern.Size;
        TPair* pairs = (TPair*)a;
        T* sums = stackalloc T[Panels.Width];
        fixed (int* places = placeArray)
        {
            for (int first = 0, last; first < pattern.Size; first = last + 1)
            {
                last = startsPanel[first] ? first + Panels.Width - 1 : first;
                int shared = first == last ? 0 : start[last + 1] - start[last];
                for (int j = first; j <= last; j++)
                {
                    int end = start[j + 1];
                    T sum = sums[j - first] = diagonal[j];
                    T pivot = sum;
                    for (int p = start[j]; fromRowSums && p < end; p++)
                        pivot -= a[2 * p + 1];
                    T inverse = diagonal[j] = T.Reciprocal(pivot);
                    for (int p = start[j]; p < end - shared; p++)
                    {
                        Scale(a + 2 * p, inverse, diagonal + rows[p], fromRowSums ? sum : a[2 * p + 1]);
                        ColumnUpdates.Eliminate(pairs + p, pairs + end, pairs + start[rows[p]], places + lists[p]);
                    }
                }

                int panelEnd = start[last + 1];
                for (int p = panelEnd - shared; p < panelEnd; p++)
                {
                    for (int j = first; j <= last; j++)
                    {
                        T* entry = a + 2 * (start[j + 1] - panelEnd + p);
                        Scale(entry, diagonal[j], diagonal + rows[p], fromRowSums ? sums[j - first] : entry[1]);
                    }
                    TPair* column = pairs + start[rows[p]];
                    PanelUpdates.Eliminate(pairs + p, pairs + panelEnd, shared, column, places + lists[p]);
                }
            }
        }
    }

    /// <summary>Writes the inverse on the pattern, from the last column to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert(SparsePattern pattern, bool[] startsPanel, T* factors, T* inverse)
    {
        (int[] lists, int[] placeArray) = pattern.Updates;
        int[] start = pattern.Start;
        int[] rows = pattern.Rows;
        T* f = factors + pattern.Size;
        T* z = inverse + pattern.Size;
        TPair* factorPairs = (TPair*)f;
        TPair* inversePairs = (TPair*)z;
        fixed (int* places = placeArray)
        {
            for (int last = pattern.Size - 1, first; last >= 0; last = first - 1)
            {
                first = last - Panels.Width + 1;
                if (first < 0 || !startsPanel[first])
                    first = last;
                int panelEnd = start[last + 1];
                int shared = first == last ? 0 : panelEnd - start[last];
                new Span<TPair>(inversePairs + start[first], panelEnd - start[first]).Clear();
                for (int p = panelEnd - shared; p < panelEnd; p++)
                {
                    for (int j = first; j <= last; j++)
                    {
                        int entry = 2 * (start[j + 1] - panelEnd + p);
                        TakeDiagonal(z + entry, f + entry, inverse[rows[p]]);
                    }
                    TPair* column = inversePairs + start[rows[p]];
                    PanelUpdates.Invert(
                        factorPairs + p, factorPairs + panelEnd, shared, inversePairs + p, column, places + lists[p]);
                }

                for (int j = last; j >= first; j--)
                {
                    int end = start[j + 1];
                    for (int p = start[j]; p < end - shared; p++)
                    {
                        TakeDiagonal(z + 2 * p, f + 2 * p, inverse[rows[p]]);
                        TPair* column = inversePairs + start[rows[p]];
                        ColumnUpdates.Invert(
                            factorPairs + p, factorPairs + end, inversePairs + p, column, places + lists[p]);
                    }
                    T corner = factors[j];
                    for (int p = start[j]; p < end; p++)
                        corner -= f[2 * p + 1] * z[2 * p];
                    inverse[j] = corner;
                }
            }
        }
    }

    // Divides a pair by its pivot, and takes its share of the pivot's row from the diagonal of its own row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(T* pair, T inversePivot, T* diagonal, T ofPivotRow)
    {
        T lower = pair[0] * inversePivot;
        *diagonal -= lower * ofPivotRow;
        pair[0] = lower;
        pair[1] *= inversePivot;
    }

    // What a finished diagonal entry of the inverse contributes to the pair in its row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TakeDiagonal(T* inversePair, T* factorPair, T diagonal)
    {
        inversePair[0] -= diagonal * factorPair[0];
        inversePair[1] -= factorPair[1] * diagonal;
    }
}
