using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// A patrol in the form that agents sample it. A walk can go no faster than one move's look-up feeds the next, so that chain is a
/// single load: each state has 64 equal slots, and a move fills as many as its probability covers in full. The few slots left over
/// hold what remains of all the moves, and draw again from an alias table, which keeps the sampling exact.
/// </summary>
internal sealed class MoveSampler
{
    private const int SlotBits = 6, Slots = 1 << SlotBits;

    // A slot holds the place of the next state, with the move's number among those that have slots in its low bits; or −1.
    private readonly int[] _slots;
    private readonly (int Site, int FirstTime)[] _states;
    private readonly double[] _times;
    private readonly AliasTable _remains, _starts;

    public MoveSampler(Patrol patrol)
    {
        (Patrol, _slots, _states) = (patrol, new int[patrol.States.Length * Slots], new (int, int)[patrol.States.Length]);
        Array.Fill(_slots, -1);
        List<double> times = [], remains = [];
        for (int state = 0; state < _states.Length; state++)
        {
            _states[state] = (patrol.States[state], times.Count);
            int slot = state * Slots;
            foreach (Move move in patrol.MovesFrom(state))
            {
                int whole = Math.Min((int)(move.Probability * Slots), (state + 1) * Slots - slot);
                Array.Fill(_slots, move.To * Slots + times.Count - _states[state].FirstTime, slot, whole);
                slot += whole;
                if (whole > 0)
                    times.Add(move.Time);
                // The speck keeps a row drawable whose probabilities are all whole slots.
                remains.Add(move.Probability * Slots - whole + 1e-300);
            }
        }
        _times = [.. times];
        _remains = new AliasTable([.. remains], [.. Enumerable.Range(0, _states.Length).Select(state => patrol.MovesFrom(state).Length)]);
        _starts = AliasTable.Of(SteadyState.Of(patrol).MoveShares(patrol));
    }

    public Patrol Patrol { get; }

    public bool Follows(Patrol other) => Patrol.States.SequenceEqual(other.States) && Patrol.Moves.SequenceEqual(other.Moves);

    /// <summary>The move under way at a random instant, and the place of the state that it leads to.</summary>
    public (int Place, double Time) Start(ulong bits) => Taken(_starts.Pick(0, bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SiteAt(int place) => _states[place >> SlotBits].Site;

    /// <summary>Draws a move from the state at a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Place, double Time) Next(int place, ref RandomStream random)
    {
        int slot = _slots[place + (int)(random.NextBits() >> (64 - SlotBits))];
        return slot >= 0 ? (slot & -Slots, _times[_states[place >> SlotBits].FirstTime + (slot & (Slots - 1))]) : Remainder(place, random.NextBits());
    }

    /// <summary>
    /// Writes the site at a place and those of the moves that follow, with the very draws of <see cref="Next"/>, and returns the place after
    /// them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Steps(int place, ref RandomStream stream, Span<int> sites)
    {
        (RandomStream random, int[] slots, (int Site, int)[] states) = (stream, _slots, _states);
        foreach (ref int site in sites)
        {
            site = states[place >> SlotBits].Site;
            int slot = slots[place + (int)(random.NextBits() >> (64 - SlotBits))];
            place = slot >= 0 ? slot & -Slots : Remainder(place, random.NextBits()).Place;
        }
        stream = random;
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Place, double Time) Remainder(int place, ulong bits) => Taken(_remains.Pick(place >> SlotBits, bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Place, double Time) Taken(int move) => (Patrol.Moves[move].To * Slots, Patrol.Moves[move].Time);
}
