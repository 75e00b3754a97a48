using System.Numerics;
using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Walker's alias method for many distributions at once: one 64-bit draw and one look-up pick an item. A row's length is padded
/// to a power of two, so the low bits choose a cell and the rest choose between its two items, exactly to 2⁻⁵³ or so.
/// </summary>
internal sealed class AliasTable
{
    private readonly Cell[] _cells;
    private readonly int[] _items;
    private readonly uint[] _rows;

    /// <summary>Takes the rows' weights end to end, the length of each row, and for each item the row that follows it.</summary>
    public AliasTable(ReadOnlySpan<double> weights, IReadOnlyList<int> lengths, Func<int, int> rowAfter)
    {
        _rows = new uint[lengths.Count];
        uint cells = 0;
        for (int row = 0; row < _rows.Length; row++)
        {
            uint size = BitOperations.RoundUpToPowerOf2((uint)lengths[row]);
            (_rows[row], cells) = (cells << 5 | (uint)BitOperations.Log2(size), cells + size);
        }
        (_cells, _items) = (new Cell[cells], new int[2 * cells]);
        for (int row = 0, first = 0; row < _rows.Length; first += lengths[row++])
            Fill((int)(_rows[row] >> 5), weights.Slice(first, lengths[row]), first, rowAfter);
    }

    /// <summary>The item behind each outcome of <see cref="Draw"/>.</summary>
    public ReadOnlySpan<int> Items => _items;

    /// <summary>The table of one distribution, whose row is <see cref="Row"/>(0).</summary>
    public static AliasTable Of(ReadOnlySpan<double> weights) => new(weights, [weights.Length], _ => 0);

    /// <summary>The table of a patrol: rows are states and items are moves.</summary>
    public static AliasTable Of(Patrol patrol) => new(
        ChainShape.Probabilities(patrol), [.. Enumerable.Range(0, patrol.States.Length).Select(state => patrol.MovesFrom(state).Length)], move => patrol.Moves[move].To);

    /// <summary>The handle of a row, which packs where it starts and how long it is.</summary>
    public uint Row(int row) => _rows[row];

    public int Pick(int row, ulong bits)
    {
        uint handle = _rows[row];
        return _items[Draw(ref handle, bits)];
    }

    /// <summary>Draws an outcome from a row and moves the handle to the row that follows. It has no branch, and one load on which the next draw waits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(ref uint handle, ulong bits)
    {
        uint index = (handle >> 5) + ((uint)bits & ~(uint.MaxValue << (int)handle));
        ref readonly Cell cell = ref _cells[index];
        int second = bits > cell.Threshold ? 1 : 0;
        handle = (uint)(cell.Following >> (second << 5));
        return 2 * (int)index + second;
    }

    private void Fill(int origin, ReadOnlySpan<double> weights, int firstItem, Func<int, int> rowAfter)
    {
        double[] load = new double[BitOperations.RoundUpToPowerOf2((uint)weights.Length)];
        Vectors.AddScaled(load.AsSpan(0, weights.Length), load.Length / Vectors.Sum(weights), weights);
        int heaviest = Array.IndexOf(load, load.Max());
        Stack<int> light = new(Enumerable.Range(0, load.Length).Where(k => load[k] < 1)), heavy = new(Enumerable.Range(0, load.Length).Where(k => load[k] >= 1));
        while (light.TryPop(out int cell) || heavy.TryPop(out cell))
        {
            int donor = load[cell] >= 1 ? cell : heavy.TryPop(out int spare) ? spare : -1;
            if (donor >= 0 && donor != cell)
                ((load[donor] -= 1 - load[cell]) < 1 ? light : heavy).Push(donor);
            // Only rounding leaves a light cell without a donor. An item of weight 0 is never named, even then.
            int second = donor >= 0 ? donor : heaviest, first = load[cell] > 0 ? cell : second;
            (_items[2 * (origin + cell)], _items[2 * (origin + cell) + 1]) = (firstItem + first, firstItem + second);
            _cells[origin + cell] = new Cell(
                (ulong)(Math.Clamp(load[cell], 0, 1) * 18446744073709549568.0), _rows[rowAfter(firstItem + first)] | (ulong)_rows[rowAfter(firstItem + second)] << 32);
        }
    }

    private readonly record struct Cell(ulong Threshold, ulong Following);
}
