using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The inner loops of <see cref="SparseFactors{T}"/>. They work on pairs: an entry below the diagonal, and after it its
/// mirror image. A pair of reals or of dual numbers fills one vector, which is rounded exactly as its scalars would be.
/// </summary>
internal static unsafe class ColumnUpdates
{
    /// <summary>Takes the later pairs of the pivot's column, times one of its pairs, from another column.</summary>
    /// <param name="pair">The pair of L and U. The later pairs follow it.</param>
    /// <param name="end">Where the later pairs end.</param>
    /// <param name="column">The other column.</param>
    /// <param name="places">Where the row of each later pair sits in the other column.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Eliminate<TPair>(TPair* pair, TPair* end, TPair* column, int* places)
        where TPair : unmanaged, IPair<TPair>
    {
        TPair multipliers = TPair.Swapped(*pair);
        for (TPair* later = pair + 1; later < end; later++)
        {
            TPair* target = column + *places++;
            *target -= *later * multipliers;
        }
    }

    /// <summary>Adds what a finished column of the inverse contributes to the column under way.</summary>
    /// <param name="pair">The pair of L and U in the finished column's row. The later pairs follow it.</param>
    /// <param name="end">Where the later pairs end.</param>
    /// <param name="inverse">The pair of the inverse in that row. Its later pairs follow it too.</param>
    /// <param name="column">The finished column.</param>
    /// <param name="places">Where the row of each later pair sits in the finished column.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Invert<TPair>(TPair* pair, TPair* end, TPair* inverse, TPair* column, int* places)
        where TPair : unmanaged, IPair<TPair>
    {
        TPair multipliers = *pair;
        TPair sum = *inverse;
        TPair* laterInverse = inverse + 1;
        for (TPair* later = pair + 1; later < end; later++, laterInverse++)
        {
            TPair known = column[*places++];
            sum -= TPair.Swapped(known) * *later;
            *laterInverse -= known * multipliers;
        }
        *inverse = sum;
    }
}
