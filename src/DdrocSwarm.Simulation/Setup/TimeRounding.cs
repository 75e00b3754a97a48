using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>How the times of a schedule are rounded.</summary>
internal static class TimeRounding
{
    /// <summary>From here on, rounding up to a whole second adds at most 1%.</summary>
    private const double LongTime = 100;

    /// <summary>The first time from this one on that the clock can show.</summary>
    public static double RoundUp(this Clock clock, double time) => clock == Clock.Steps ? Math.Ceiling(time) : time;

    /// <summary>The same, but a long time is made whole on either clock, so that it reads well.</summary>
    public static double Tidy(this Clock clock, double time) =>
        time >= LongTime ? Math.Ceiling(time) : clock.RoundUp(time);
}
