using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Draws the moves of a patrol from a lookup table. A walk can go no faster than one look-up feeds the next, so that
/// is a single load: each state has a row of 64 equal slots, and a move fills as many as its probability covers in
/// full. The few slots left over draw again from an alias table of what remains, which keeps the sampling exact.
/// A state is known here by the offset of its row in bytes, since a load that scales or sign-extends takes longer.
/// That offset fits an int for up to <see cref="Limits.States"/>.
/// </summary>
internal sealed class MoveSampler
{
    private const int SlotBits = 6;
    private const int SlotsPerRow = 1 << SlotBits;
    private const int RowBytes = SlotsPerRow * sizeof(int);
    private const int LowBits = SlotsPerRow - 1;
    private const int LeftOver = -1;
    private const int BulkDraws = 512;

    /// <summary>Keeps the remainders of a row drawable when its probabilities are all whole slots.</summary>
    private const double LeastRemainder = 1e-300;

    /// <summary>The row of the next state, and in the low bits which of its own state's times the move takes.</summary>
    private readonly int[] _slots;

    private readonly (int Label, int FirstTime)[] _states;
    private readonly double[] _times;
    private readonly bool _takesOneTime;
    private readonly AliasTable _remainders;

    /// <param name="patrol">The chain.</param>
    /// <param name="labelOf">What a track shows for a state: its site, or one of the <see cref="StateLabels"/>.</param>
    public MoveSampler(Patrol patrol, Func<int, int> labelOf)
    {
        Patrol = patrol;
        _states = new (int, int)[patrol.States.Length];
        _slots = new int[_states.Length * SlotsPerRow];
        Array.Fill(_slots, LeftOver);
        List<double> times = [];
        List<double> remainders = [];
        for (int state = 0; state < _states.Length; state++)
            FillRow(state, labelOf(state), times, remainders);
        _times = [.. times];
        _takesOneTime = times.TrueForAll(time => time == times[0]);
        int[] moveCounts = [.. Enumerable.Range(0, _states.Length).Select(state => patrol.MovesFrom(state).Length)];
        _remainders = new AliasTable([.. remainders], moveCounts);
    }

    public Patrol Patrol { get; }

    public static int RowOf(int state) => state * RowBytes;

    public bool Follows(Patrol other) =>
        Patrol.States.SequenceEqual(other.States)
        && Patrol.Moves.SequenceEqual(other.Moves)
        && Patrol.Offsets.SequenceEqual(other.Offsets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LabelAt(int row) => _states[StateOf(row)].Label;

    /// <summary>Draws a move from a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Row, double Time) Next(int row, ref RandomStream random)
    {
        int firstTime = _states[StateOf(row)].FirstTime;
        int slot = DrawSlot(ref _slots[0], (uint)row, random.NextBits());
        if (slot < 0)
            return DrawRemainder(row, random.NextBits());
        return (slot & ~LowBits, _times[firstTime + (slot & LowBits)]);
    }

    /// <summary>
    /// Writes the label of a state and those of the moves that follow, with the very draws of <see cref="Next"/>,
    /// and returns the row after them. All moves must take the same time, so that a slot holds nothing but a row.
    /// </summary>
    public int FillSteps(int row, ref RandomStream random, Span<int> labels)
    {
        if (!_takesOneTime)
            throw new InvalidOperationException("Moves that take different times cannot be drawn as steps.");

        // Random bits come quicker in bulk, and are then at hand when a slot is left over.
        Span<ulong> bits = stackalloc ulong[BulkDraws];
        while (!labels.IsEmpty)
        {
            Span<ulong> drawn = bits[..Math.Min(bits.Length, 2 * labels.Length)];
            random.Peek(drawn);
            (row, int steps, int used) = Walk((uint)row, drawn, labels);
            random.Skip(used);
            labels = labels[steps..];
        }
        return row;
    }

    // Walks while there is room for a label, and there are bits for a move and its remainder.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (int Row, int Steps, int Used) Walk(nuint row, ReadOnlySpan<ulong> bits, Span<int> labels)
    {
        // Locals stay in registers, which fields would not.
        ref int slots = ref _slots[0];
        (int Label, int)[] states = _states;
        int steps = 0;
        int used = 0;
        for (; steps < labels.Length && used < bits.Length - 1; steps++)
        {
            labels[steps] = states[StateOf((int)row)].Label;
            nuint next = (uint)DrawSlot(ref slots, row, bits[used++]);
            row = (int)next >= 0 ? next : (uint)DrawRemainder((int)row, bits[used++]).Row;
        }
        return ((int)row, steps, used);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StateOf(int row) => (int)((uint)row / RowBytes);

    // The caller has looked the state up, which checks that the row exists. The slot is chosen before the row is
    // known, which leaves one load between a row and the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DrawSlot(ref int slots, nuint row, ulong bits)
    {
        ref int inFirstRow = ref Unsafe.Add(ref slots, (nuint)(bits >> (64 - SlotBits)));
        return Unsafe.AddByteOffset(ref inFirstRow, row);
    }

    private void FillRow(int state, int label, List<double> times, List<double> remainders)
    {
        int firstTime = times.Count;
        _states[state] = (label, firstTime);
        Span<int> free = _slots.AsSpan(state * SlotsPerRow, SlotsPerRow);
        foreach (Move move in Patrol.MovesFrom(state))
        {
            int whole = Math.Min((int)(move.Probability * SlotsPerRow), free.Length);
            if (whole > 0 && times.IndexOf(move.Time, firstTime) < 0)
                times.Add(move.Time);
            free[..whole].Fill(RowOf(move.To) + times.IndexOf(move.Time, firstTime) - firstTime);
            free = free[whole..];
            remainders.Add(move.Probability * SlotsPerRow - whole + LeastRemainder);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Row, double Time) DrawRemainder(int row, ulong bits) => Take(_remainders.Pick(StateOf(row), bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Row, double Time) Take(int move) => (RowOf(Patrol.Moves[move].To), Patrol.Moves[move].Time);
}
