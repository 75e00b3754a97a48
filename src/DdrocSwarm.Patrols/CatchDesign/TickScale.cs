namespace DdrocSwarm.Patrols;

/// <summary>How a design turns times into ticks.</summary>
/// <param name="Tick">The length of a tick.</param>
/// <param name="RoundsUp">Whether to round up, which is safe, or to the nearest tick, which is unbiased.</param>
internal readonly record struct TickScale(double Tick, bool RoundsUp)
{
    /// <summary>The common tick is exact, which is worth this many times the ticks.</summary>
    private const double ExactAllowance = 2;

    /// <summary>About so many ticks up to the horizon, or the common tick if that needs few more.</summary>
    public static TickScale For(double horizon, double ticks, double commonTick, bool roundsUp)
    {
        if (horizon / commonTick <= ExactAllowance * ticks)
            return new TickScale(commonTick, roundsUp);
        // Rounding to the nearest tick is unbiased if the horizon ends half-way through one.
        return new TickScale(horizon / (Math.Floor(ticks) + (roundsUp ? 0 : 0.5)), roundsUp);
    }

    /// <summary>The whole ticks within a time.</summary>
    public int Within(double time) => (int)TickGrid.TicksIn(time, Tick);

    /// <summary>The ticks that a trip takes: at least 1, and no more than the given number.</summary>
    public int Lag(double time, int most)
    {
        double ticks = RoundsUp ? TickGrid.RoundUp(time / Tick) : Math.Round(time / Tick);
        return (int)Math.Clamp(ticks, 1, most);
    }
}
