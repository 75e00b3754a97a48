namespace DdrocSwarm.Patrols;

/// <summary>
/// How many ticks a move takes: <paramref name="Whole"/>, or one more with chance <paramref name="Part"/>.
/// </summary>
internal readonly record struct Lag(int Whole, double Part = 0);

/// <summary>The times of a chain's moves as whole numbers of one tick.</summary>
/// <param name="Tick">The length of a tick.</param>
/// <param name="Lags">Each move's time in ticks, at least 1.</param>
internal sealed record TickGrid(double Tick, Lag[] Lags)
{
    /// <summary>
    /// A time this close to a whole number of ticks is that number, but for the rounding of decimals.
    /// </summary>
    private const double Snap = 1e-6;

    /// <summary>A common measure below this share of the longest time is taken for rounding noise.</summary>
    private const double Noise = 1e-9;

    /// <summary>No move is quicker than it really is, so every chance is at most the true one.</summary>
    public static TickGrid RoundedUp(IReadOnlyList<Move> moves, double tick, double horizon) =>
        Of(moves, tick, horizon, ticks => new Lag((int)RoundUp(ticks)));

    /// <summary>If no move is shorter than a tick, none is slowed, so every chance is at least the true one.</summary>
    public static TickGrid RoundedDown(IReadOnlyList<Move> moves, double tick, double horizon) =>
        Of(moves, tick, horizon, ticks => new Lag((int)Math.Floor(ticks + Snap)));

    public static TickGrid Nearest(IReadOnlyList<Move> moves, double tick, double horizon) =>
        Of(moves, tick, horizon, ticks => new Lag((int)Math.Round(ticks)));

    /// <summary>Each move's time is split between the two nearest ticks, so that its mean is kept.</summary>
    public static TickGrid Interpolated(IReadOnlyList<Move> moves, double tick, double horizon) =>
        Of(moves, tick, horizon, ticks =>
        {
            double whole = Math.Floor(ticks + Snap);
            return new Lag((int)whole, ticks - whole > Snap ? ticks - whole : 0);
        });

    /// <summary>The longest tick that every move takes a whole number of; noise if there is none.</summary>
    public static double CommonTick(IReadOnlyList<Move> moves)
    {
        double noise = Noise * moves.Max(move => move.Time);
        double tick = moves[0].Time;
        foreach (Move move in moves)
        {
            // Euclid's algorithm.
            double other = move.Time;
            while (other > noise)
                (tick, other) = (other, Math.Abs(Math.IEEERemainder(tick, other)));
        }
        tick = moves[0].Time / Math.Round(moves[0].Time / tick);
        return moves.All(move => Math.Abs(Math.IEEERemainder(move.Time / tick, 1)) < Snap) ? tick : noise;
    }

    /// <summary>The whole ticks that a trip of so many is not quicker than.</summary>
    public static double RoundUp(double ticks) => Math.Ceiling(ticks - Snap);

    /// <summary>The whole ticks in a time.</summary>
    public static double TicksIn(double time, double tick) => Math.Floor(time / tick + Noise);

    public int TicksIn(double time) => (int)TicksIn(time, Tick);

    private static TickGrid Of(IReadOnlyList<Move> moves, double tick, double horizon, Func<double, Lag> round)
    {
        // A move longer than the horizon never ends in time, however long it is.
        double longest = TicksIn(horizon, tick) + 2;
        return new TickGrid(tick, [.. moves.Select(move => round(Math.Clamp(move.Time / tick, 1, longest)))]);
    }
}
