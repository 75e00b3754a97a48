using System.Buffers;
using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// A sparse symmetric matrix, factorised as UᵀDU without pivoting, and the entries of its inverse at the same places.
/// That is stable for definite matrices. Each front passes its boundary up the tree to be factorised, and takes the
/// inverse on its boundary from above.
/// </summary>
internal sealed unsafe class SymmetricFactors<T>(SymmetricPattern pattern, ComputeThreadPool pool)
    where T : unmanaged, IJet<T>
{
    // The factor, and then the fronts that end branches. It is pinned, so that it stays aligned between calls.
    private readonly double[] _storage = GC.AllocateArray<double>(
        checked((pattern.FactorLength + pattern.KeptLength) * T.Parts + Aligned.Slack), pinned: true);

    private readonly int[] _slotOf = pattern.SlotOf;

    /// <summary>The entries by slot. A thread that sweeps them mostly meets those of its own branches.</summary>
    public T[] Slots { get; } = new T[pattern.SlotOf.Length];

    /// <summary>The value of one of the pattern's entries. Those at one place add up.</summary>
    public ref T this[int entry]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Slots[_slotOf[entry]];
    }

    /// <summary>The rows of the factor, front by front: 1/D on the diagonal, and then U.</summary>
    public ReadOnlySpan<T> Rows
    {
        get
        {
            fixed (double* storage = _storage)
                return new ReadOnlySpan<T>(Aligned.Within<T>(storage), pattern.FactorLength);
        }
    }

    public void Factor() => pattern.Schedule.RunUpward(pool, (branch, threads) => Run(branch, threads, Pass.Factor));

    /// <summary>
    /// Factorises a matrix whose diagonal entries are given as its row sums. Where no other entry is positive, no step
    /// then subtracts (Grassmann, Taksar and Heyman), and tiny entries keep their relative accuracy.
    /// </summary>
    public void FactorFromRowSums() =>
        pattern.Schedule.RunUpward(pool, (branch, threads) => Run(branch, threads, Pass.FactorFromRowSums));

    /// <summary>Overwrites the entries with those of the inverse of the matrix last factorised.</summary>
    public void InvertSelected() =>
        pattern.Schedule.RunDownward(pool, (branch, threads) => Run(branch, threads, Pass.Invert));

    private void Run(int branch, ComputeThreadPool threads, Pass pass)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(checked(pattern.WorkspaceLength * T.Parts + Aligned.Slack));
        fixed (double* storage = _storage, workspace = rented)
        fixed (int* rowsInParent = pattern.RowsInParent)
        {
            Sweep sweep = new(pattern, Slots, Aligned.Within<T>(storage), Aligned.Within<T>(workspace), rowsInParent);
            int first = pattern.Schedule.BranchStart[branch];
            int end = pattern.Schedule.BranchStart[branch + 1];
            if (pass == Pass.Invert)
                sweep.Invert(first, end, threads);
            else
                sweep.Factor(first, end, pass == Pass.FactorFromRowSums, threads);
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    private enum Pass
    {
        Factor,
        FactorFromRowSums,
        Invert,
    }

    /// <summary>One thread's way through the fronts of a branch.</summary>
    private readonly struct Sweep(SymmetricPattern pattern, T[] slots, T* factor, T* workspace, int* rowsInParent)
    {
        private readonly Front[] _fronts = pattern.Fronts;
        private readonly int[] _firstSlot = pattern.FirstSlot;
        private readonly int[] _offsets = pattern.SlotOffsets;
        private readonly T* _kept = factor + pattern.FactorLength;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Factor(int first, int end, bool fromRowSums, ComputeThreadPool threads)
        {
            for (int index = first; index < end; index++)
            {
                ref readonly Front front = ref _fronts[index];
                FrontalMatrix<T> matrix = MatrixOf(index);
                if (front.IsLeaf)
                    Open(index);
                matrix.Eliminate(factor + front.FirstFactor, fromRowSums, threads);
                if (front.IsFirstChild)
                    Open(front.Parent);
                if (!front.EndsBranch)
                    matrix.AddBoundaryTo(MatrixOf(front.Parent), rowsInParent + front.FirstRow);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Invert(int first, int end, ComputeThreadPool threads)
        {
            for (int index = end - 1; index >= first; index--)
            {
                ref readonly Front front = ref _fronts[index];
                FrontalMatrix<T> matrix = MatrixOf(index);
                if (!front.EndsBranch)
                    matrix.CopyBoundaryFrom(MatrixOf(front.Parent), rowsInParent + front.FirstRow);
                matrix.Invert(factor + front.FirstFactor, threads);
                for (int slot = _firstSlot[index]; slot < _firstSlot[index + 1]; slot++)
                    slots[slot] = matrix.Origin[_offsets[slot]];
                foreach (int child in pattern.BranchesBelow[index])
                    MatrixOf(child).CopyBoundaryFrom(matrix, rowsInParent + _fronts[child].FirstRow);
            }
        }

        // Fills a front with its own entries, and with what other branches have left for it.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Open(int index)
        {
            FrontalMatrix<T> matrix = MatrixOf(index);
            matrix.Clear();
            for (int slot = _firstSlot[index]; slot < _firstSlot[index + 1]; slot++)
                matrix.Origin[_offsets[slot]] += slots[slot];
            foreach (int child in pattern.BranchesBelow[index])
                MatrixOf(child).AddBoundaryTo(matrix, rowsInParent + _fronts[child].FirstRow);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private FrontalMatrix<T> MatrixOf(int index)
        {
            ref readonly Front front = ref _fronts[index];
            return new FrontalMatrix<T>((front.EndsBranch ? _kept : workspace) + front.Offset, front);
        }
    }
}
