using System.Numerics;
using System.Runtime.CompilerServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The chance that one robot visits each of up to eight sites within the time left, as that time grows tick by tick.
/// F(k, t) is the mean M of F(l, t − lag) over the moves from k to l. If state k sits at the site, where a visit
/// detects him with chance p, it is p + (1 − p)M instead. Each state keeps its last few values of F in a ring buffer.
/// </summary>
internal sealed class VisitChanceSweep
{
    /// <summary>The most past ticks that all states together may keep: up to 130 MB for each thread.</summary>
    private const double MostKept = 1e6;

    private readonly Patrol _patrol;
    private readonly Ring[] _rings;
    private readonly int[] _laneAt;
    private readonly double[] _detection;
    private readonly Term[] _terms;
    private readonly Vector8[] _history;
    private readonly Vector8[] _onArrival;
    private int _tick = -1;

    public VisitChanceSweep(Patrol patrol, int[] sites, double[] detection, TickGrid grid)
    {
        _detection = detection;
        _patrol = patrol;
        _laneAt = [.. patrol.States.Select(site => Array.IndexOf(sites, site))];
        _onArrival = new Vector8[patrol.States.Length];
        _rings = new Ring[patrol.States.Length];
        int kept = 0;
        foreach ((int state, int lag) in LongestLags(patrol, grid).Index())
        {
            int length = (int)BitOperations.RoundUpToPowerOf2((uint)lag + 2);
            _rings[state] = new Ring(kept, length - 1);
            kept += length;
        }
        _history = new Vector8[kept];
        _terms = [.. patrol.Moves.Zip(grid.Lags, (move, lag) => new Term(_rings[move.To], lag, move.Probability))];
    }

    public static bool FitsInMemory(Patrol patrol, TickGrid grid) =>
        LongestLags(patrol, grid).Sum(lag => (double)lag) <= MostKept;

    /// <summary>The passes over one move that a sweep for so many sites makes in each tick.</summary>
    public static double WorkPerTick(Patrol patrol, int sites) =>
        Math.Ceiling((double)sites / Vector8.Lanes) * patrol.Moves.Length;

    /// <summary>The chances from the instant at which the robot reaches a state. That visit does not count.</summary>
    public Vector8 OnArrival(int state) => _onArrival[state];

    /// <summary>The chances from the instant at which the robot sets out on a move.</summary>
    public Vector8 OnDeparture(int move)
    {
        Term term = _terms[move];
        Vector8 early = _history[term.Ring.At(_tick - term.Lag.Whole)];
        Vector8 late = _history[term.Ring.At(_tick - term.Lag.Whole - 1)];
        return (1 - term.Lag.Part) * early + term.Lag.Part * late;
    }

    /// <summary>Goes on until the time left is the given number of ticks.</summary>
    public void AdvanceTo(int ticks, CancellationToken cancellation)
    {
        while (_tick < ticks)
        {
            cancellation.ThrowIfCancellationRequested();
            Advance(++_tick);
        }
    }

    private static int[] LongestLags(Patrol patrol, TickGrid grid)
    {
        int[] longest = new int[patrol.States.Length];
        foreach ((Move move, Lag lag) in patrol.Moves.Zip(grid.Lags))
            longest[move.To] = Math.Max(longest[move.To], lag.Whole);
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int tick)
    {
        Vector8[] history = _history;
        int move = 0;
        for (int state = 0; state < _rings.Length; state++)
        {
            Vector8 sum = default;
            for (int end = move + _patrol.MovesFrom(state).Length; move < end; move++)
            {
                ref readonly Term term = ref _terms[move];
                int left = tick - term.Lag.Whole;
                Vector8 early = term.Early * history[term.Ring.At(left)];
                sum += term.Late == 0 ? early : early + term.Late * history[term.Ring.At(left - 1)];
            }
            sum = sum.Flushed();
            _onArrival[state] = sum;
            history[_rings[state].At(tick)] = _laneAt[state] < 0 ? sum : WithVisit(sum, _laneAt[state]);
        }
    }

    private Vector8 WithVisit(Vector8 later, int lane) =>
        later.With(lane, _detection[lane] + (1 - _detection[lane]) * later[lane]);

    /// <summary>A state's part of the history. Its length is a power of two, so a mask wraps around it.</summary>
    private readonly record struct Ring(int Start, int Mask)
    {
        public int At(int tick) => Start + (tick & Mask);
    }

    private readonly record struct Term(Ring Ring, Lag Lag, double Probability)
    {
        public double Early { get; } = Probability * (1 - Lag.Part);

        public double Late { get; } = Probability * Lag.Part;
    }
}
