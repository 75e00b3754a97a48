namespace DdrocSwarm.Patrols;

/// <summary>The one difference between the two clocks' formulas.</summary>
internal static class ClockExtensions
{
    /// <summary>
    /// What a mean delay on this clock is short of the same delay in seconds. In seconds an incident appears part-way
    /// through a move, and in steps only at its end, so with moves of 1 it waits half a step less.
    /// </summary>
    public static double HalfStep(this Clock clock) => clock == Clock.Steps ? 0.5 : 0;
}
