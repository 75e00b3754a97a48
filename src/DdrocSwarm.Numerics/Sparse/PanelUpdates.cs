using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// <see cref="ColumnUpdates"/> for the four columns of a panel at once. A pointer is to a pair of the panel's last
/// column. Each column is one pair longer than the next, so the pairs of one row lie a known way apart.
/// </summary>
internal static unsafe class PanelUpdates
{
    /// <summary>Takes the panel's later rows, times one of its rows, from another column.</summary>
    /// <param name="pair">The row's pair of L and U in the last column.</param>
    /// <param name="end">Where the last column ends.</param>
    /// <param name="rows">The rows below the panel, which is the length of its last column.</param>
    /// <param name="column">The other column.</param>
    /// <param name="places">Where each later row sits in the other column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate<TPair>(TPair* pair, TPair* end, int rows, TPair* column, int* places)
        where TPair : unmanaged, IPair<TPair>
    {
        (nint a, nint b, nint c) = EarlierColumns(rows);
        TPair byA = TPair.Swapped(pair[a]);
        TPair byB = TPair.Swapped(pair[b]);
        TPair byC = TPair.Swapped(pair[c]);
        TPair byD = TPair.Swapped(*pair);
        for (TPair* later = pair + 1; later < end; later++)
        {
            TPair* target = column + *places++;
            *target = *target - later[a] * byA - later[b] * byB - later[c] * byC - *later * byD;
        }
    }

    /// <summary>Adds what a finished column of the inverse contributes to the panel's columns.</summary>
    /// <param name="pair">The pair of L and U in the finished column's row and the panel's last column.</param>
    /// <param name="end">Where the last column ends.</param>
    /// <param name="rows">The rows below the panel, which is the length of its last column.</param>
    /// <param name="inverse">The pair of the inverse in the same place as <paramref name="pair"/>.</param>
    /// <param name="column">The finished column.</param>
    /// <param name="places">Where each later row sits in the finished column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert<TPair>(TPair* pair, TPair* end, int rows, TPair* inverse, TPair* column, int* places)
        where TPair : unmanaged, IPair<TPair>
    {
        (nint a, nint b, nint c) = EarlierColumns(rows);
        (TPair byA, TPair byB, TPair byC, TPair byD) = (pair[a], pair[b], pair[c], *pair);
        (TPair sumA, TPair sumB, TPair sumC, TPair sumD) = (inverse[a], inverse[b], inverse[c], *inverse);
        TPair* laterInverse = inverse + 1;
        for (TPair* later = pair + 1; later < end; later++, laterInverse++)
        {
            TPair known = column[*places++];
            TPair mirrored = TPair.Swapped(known);
            sumA -= later[a] * mirrored;
            sumB -= later[b] * mirrored;
            sumC -= later[c] * mirrored;
            sumD -= *later * mirrored;
            laterInverse[a] -= known * byA;
            laterInverse[b] -= known * byB;
            laterInverse[c] -= known * byC;
            *laterInverse -= known * byD;
        }
        (inverse[a], inverse[b], inverse[c], *inverse) = (sumA, sumB, sumC, sumD);
    }

    // From a pair of the last column to the same row's in the first, second and third.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (nint First, nint Second, nint Third) EarlierColumns(int rows) =>
        (-(3 * rows + 3), -(2 * rows + 1), -rows);
}
