using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The arithmetic on one front's dense matrix. Elimination uses its upper triangle, and inversion all of it.
/// A row of the factor holds the reciprocal of its pivot, and then the rest of the row divided by the pivot.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct FrontalMatrix<T>(T* origin, in Front front) where T : unmanaged, IJet<T>
{
    public readonly T* Origin = origin;
    public readonly int Width = front.Width;
    public readonly int Size = front.Size;
    public readonly int Stride = front.Stride;

    public int Boundary => Size - Width;

    private bool IsBlocked => Stride > Size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(int row) => Origin + (nint)row * Stride;

    /// <summary>A pivot's row within the front's part of the factor, to be indexed by the front's columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* FactorRow(T* factor, int pivot) => factor + pivot * Size - pivot * (pivot + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        if (!IsBlocked)
            new Span<T>(Origin, Size * Size).Clear();
        for (int row = 0; IsBlocked && row < Size; row++)
            new Span<T>(Row(row) + row, Size - row).Clear();
    }

    /// <summary>Adds what elimination has left in the boundary to the given rows and columns of the parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddBoundaryTo(FrontalMatrix<T> parent, int* rowsInParent)
    {
        for (int row = Width; row < Size; row++)
        {
            T* source = Row(row);
            T* target = parent.Row(rowsInParent[row]);
            for (nint column = row; column < Size; column++)
                target[rowsInParent[column]] += source[column];
        }
    }

    /// <summary>Takes the inverse on the boundary from the given rows and columns of the parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyBoundaryFrom(FrontalMatrix<T> parent, int* rowsInParent)
    {
        for (int row = Width; row < Size; row++)
        {
            T* source = parent.Row(rowsInParent[row]);
            T* target = Row(row);
            for (nint column = Width; column < Size; column++)
                target[column] = source[rowsInParent[column]];
        }
    }

    /// <summary>Writes the pivots' rows of the factor, and leaves the Schur complement in the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(T* factor, bool fromRowSums, ComputeThreadPool pool)
    {
        int size = Size;
        int plainRows = IsBlocked ? Width : size;
        for (int pivot = 0; pivot < Width; pivot++)
        {
            T* row = Row(pivot);
            T* scaled = FactorRow(factor, pivot);
            T diagonal = row[pivot];
            for (int column = pivot + 1; fromRowSums && column < size; column++)
                diagonal -= row[column];
            T inverse = T.Reciprocal(diagonal);
            scaled[pivot] = inverse;
            for (int later = pivot + 1; later < size; later++)
            {
                T multiplier = inverse * row[later];
                T* target = Row(later);
                scaled[later] = multiplier;
                target[later] -= multiplier * row[fromRowSums ? pivot : later];
                if (later < plainRows)
                    SubtractMultiple(target, multiplier, row, later + 1, size);
            }
        }
        if (IsBlocked)
            FrontProducts<T>.UpdateBoundary(this, factor, pool);
    }

    /// <summary>Extends the inverse from the boundary to the whole front (Takahashi's recurrence).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(T* factor, ComputeThreadPool pool)
    {
        int size = Size;
        int plainColumns = IsBlocked ? Width : size;
        if (IsBlocked)
            FrontProducts<T>.MultiplyBoundary(this, factor, pool);
        for (int pivot = Width - 1; pivot >= 0; pivot--)
        {
            T* row = Row(pivot);
            T* scaled = FactorRow(factor, pivot);
            for (int later = pivot + 1; IsBlocked && later < Width; later++)
                SubtractMultiple(row, scaled[later], Row(later), Width, size);
            SetProducts(row, scaled, pivot + 1, plainColumns);
            T diagonal = scaled[pivot];
            for (int later = pivot + 1; later < size; later++)
            {
                Row(later)[pivot] = row[later];
                diagonal -= scaled[later] * row[later];
            }
            row[pivot] = diagonal;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractMultiple(T* target, T multiplier, T* source, nint start, nint end)
    {
        for (nint column = start; column < end; column++)
            target[column] -= multiplier * source[column];
    }

    // Sets some columns of a row to minus the sum of the later rows, each times its multiplier. Two columns at once
    // share the work of loading a multiplier.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetProducts(T* target, T* multipliers, nint start, nint end)
    {
        for (nint column = start; column < end; column += 2)
        {
            nint next = Math.Min(column + 1, end - 1);
            T left = default, right = default;
            T* source = Row((int)start);
            for (nint row = start; row < Size; row++, source += Stride)
            {
                T multiplier = multipliers[row];
                left -= multiplier * source[column];
                right -= multiplier * source[next];
            }
            target[column] = left;
            target[next] = right;
        }
    }
}
