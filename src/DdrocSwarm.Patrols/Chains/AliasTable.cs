using System.Numerics;
using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Walker's alias method for many distributions at once: one 64-bit draw picks an item. A row's length is padded to a
/// power of two, so the low bits choose a cell and the rest choose between its two items, exactly to about 2⁻⁵³.
/// </summary>
internal sealed class AliasTable
{
    /// <summary>The greatest double below 2⁶⁴, which turns a chance into a threshold for 64 random bits.</summary>
    private static readonly double FullThreshold = Math.BitDecrement(Math.ScaleB(1, 64));

    private readonly Cell[] _cells;
    private readonly (int Start, int Mask)[] _rows;

    /// <summary>Takes the rows' weights end to end, and their lengths. Items are numbered through all rows.</summary>
    public AliasTable(ReadOnlySpan<double> weights, IReadOnlyList<int> lengths)
    {
        _rows = new (int, int)[lengths.Count];
        int cells = 0;
        for (int row = 0; row < _rows.Length; row++)
        {
            int padded = (int)BitOperations.RoundUpToPowerOf2((uint)lengths[row]);
            _rows[row] = (cells, padded - 1);
            cells += padded;
        }

        _cells = new Cell[cells];
        int firstItem = 0;
        for (int row = 0; row < _rows.Length; row++)
        {
            (int start, int mask) = _rows[row];
            Fill(_cells.AsSpan(start, mask + 1), weights.Slice(firstItem, lengths[row]), firstItem);
            firstItem += lengths[row];
        }
    }

    /// <summary>The table of one distribution, in row 0.</summary>
    public static AliasTable Of(ReadOnlySpan<double> weights) => new(weights, [weights.Length]);

    /// <summary>The table of a patrol: rows are states and items are moves.</summary>
    public static AliasTable Of(Patrol patrol)
    {
        int[] lengths = [.. Enumerable.Range(0, patrol.States.Length).Select(state => patrol.MovesFrom(state).Length)];
        return new AliasTable(ChainShape.Probabilities(patrol), lengths);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick(int row, ulong bits)
    {
        (int start, int mask) = _rows[row];
        Cell cell = _cells[start + ((int)bits & mask)];
        // Arithmetic, because a branch here could never be predicted.
        int aliasMask = -(bits > cell.Threshold ? 1 : 0);
        return cell.Item + ((cell.Alias - cell.Item) & aliasMask);
    }

    // Vose's construction: each cell with less than the mean load is topped up from one with more.
    private static void Fill(Span<Cell> cells, ReadOnlySpan<double> weights, int firstItem)
    {
        double[] load = new double[cells.Length];
        Vectors.AddScaled(load.AsSpan(0, weights.Length), load.Length / Vectors.Sum(weights), weights);
        int heaviest = Array.IndexOf(load, load.Max());
        Stack<int> light = new(Enumerable.Range(0, load.Length).Where(cell => load[cell] < 1));
        Stack<int> heavy = new(Enumerable.Range(0, load.Length).Where(cell => load[cell] >= 1));
        while (light.TryPop(out int cell) || heavy.TryPop(out cell))
        {
            int alias = load[cell] >= 1 ? cell : TakeDonor(1 - load[cell]);
            // An item of weight 0 is never named, even by rounding.
            int item = load[cell] > 0 ? cell : alias;
            ulong threshold = (ulong)(Math.Clamp(load[cell], 0, 1) * FullThreshold);
            cells[cell] = new Cell(threshold, firstItem + item, firstItem + alias);
        }

        int TakeDonor(double needed)
        {
            // Only rounding leaves a light cell without a donor.
            if (!heavy.TryPop(out int donor))
                return heaviest;
            load[donor] -= needed;
            (load[donor] < 1 ? light : heavy).Push(donor);
            return donor;
        }
    }

    private readonly record struct Cell(ulong Threshold, int Item, int Alias);
}
