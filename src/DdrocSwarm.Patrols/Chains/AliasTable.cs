using System.Numerics;
using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Walker's alias method for many distributions at once: one 64-bit draw picks an item. A row's length is padded to a power of two,
/// so the low bits choose a cell and the rest choose between its two items, exactly to about 2⁻⁵³.
/// </summary>
internal sealed class AliasTable
{
    private readonly Cell[] _cells;
    private readonly (int Start, int Mask)[] _rows;

    /// <summary>Takes the rows' weights end to end, and the length of each row. Items are numbered through all rows.</summary>
    public AliasTable(ReadOnlySpan<double> weights, IReadOnlyList<int> lengths)
    {
        _rows = new (int, int)[lengths.Count];
        int cells = 0;
        for (int row = 0; row < _rows.Length; cells += _rows[row++].Mask + 1)
            _rows[row] = (cells, (int)BitOperations.RoundUpToPowerOf2((uint)lengths[row]) - 1);
        _cells = new Cell[cells];
        for (int row = 0, first = 0; row < _rows.Length; first += lengths[row++])
            Fill(_cells.AsSpan(_rows[row].Start, _rows[row].Mask + 1), weights.Slice(first, lengths[row]), first);
    }

    /// <summary>The table of one distribution, in row 0.</summary>
    public static AliasTable Of(ReadOnlySpan<double> weights) => new(weights, [weights.Length]);

    /// <summary>The table of a patrol: rows are states and items are moves.</summary>
    public static AliasTable Of(Patrol patrol) =>
        new(ChainShape.Probabilities(patrol), [.. Enumerable.Range(0, patrol.States.Length).Select(state => patrol.MovesFrom(state).Length)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick(int row, ulong bits)
    {
        (int start, int mask) = _rows[row];
        Cell cell = _cells[start + ((int)bits & mask)];
        // Arithmetic, because a branch here could never be predicted.
        return cell.First + ((cell.Second - cell.First) & -(bits > cell.Threshold ? 1 : 0));
    }

    private static void Fill(Span<Cell> cells, ReadOnlySpan<double> weights, int firstItem)
    {
        double[] load = new double[cells.Length];
        Vectors.AddScaled(load.AsSpan(0, weights.Length), load.Length / Vectors.Sum(weights), weights);
        int heaviest = Array.IndexOf(load, load.Max());
        Stack<int> light = new(Enumerable.Range(0, load.Length).Where(k => load[k] < 1)),
            heavy = new(Enumerable.Range(0, load.Length).Where(k => load[k] >= 1));
        while (light.TryPop(out int cell) || heavy.TryPop(out cell))
        {
            int donor = load[cell] >= 1 ? cell : heavy.TryPop(out int spare) ? spare : -1;
            if (donor >= 0 && donor != cell)
                ((load[donor] -= 1 - load[cell]) < 1 ? light : heavy).Push(donor);
            // Only rounding leaves a light cell without a donor. An item of weight 0 is never named, even then.
            int second = donor >= 0 ? donor : heaviest, first = load[cell] > 0 ? cell : second;
            cells[cell] = new Cell((ulong)(Math.Clamp(load[cell], 0, 1) * Math.BitDecrement(18446744073709551616.0)), firstItem + first, firstItem + second);
        }
    }

    private readonly record struct Cell(ulong Threshold, int First, int Second);
}
