using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The chances of many strikes on one robot, for show and not for proof. They are exact for fixed loops and where all
/// times are multiples of one tick. Otherwise each move's time is split between the two nearest ticks of a fine grid.
/// </summary>
internal static class CatchEstimate
{
    private const double LeastTicks = 2048;

    /// <summary>A move shorter than a tick takes a whole one. The grid is refined until that costs no more.</summary>
    private const double MostSlowdown = 0.002;

    // The common tick is kept if it needs a tenth of the budget, or is no finer than a quarter of the shortest move.
    private const double BudgetDivisorForExact = 10;
    private const double TicksInShortestMove = 4;

    /// <summary>
    /// The weakest moment for each strike; null if that takes more passes over a move than the budget.
    /// </summary>
    public static WeakestMoment[]? Of(
        Patrol patrol, Strike[] strikes, Clock clock, double budget, ComputeThreadPool pool)
    {
        if (Timetable.Fits(patrol))
        {
            Timetable timetable = new(patrol, 1, clock);
            return [.. strikes.Select(strike => WeakestMoments.OnLoop(timetable, strike))];
        }
        double horizon = strikes.Max(strike => strike.Time);
        double workPerTick = VisitChanceSweep.WorkPerTick(patrol, strikes.DistinctBy(strike => strike.Site).Count());
        double tick = TickGrid.CommonTick(patrol.Moves);
        bool isCostly = horizon / tick > Math.Max(LeastTicks, budget / BudgetDivisorForExact / workPerTick);
        bool isTiny = tick < patrol.Moves.Min(move => move.Time) / TicksInShortestMove;
        if (isTiny && (isCostly || !FitsInMemory(patrol, tick, horizon)))
            tick = FineTick(patrol, horizon);
        if (TickGrid.TicksIn(horizon, tick) * workPerTick > budget)
            return null;
        TickGrid grid = TickGrid.Interpolated(patrol.Moves, tick, horizon);
        return VisitChanceSweep.FitsInMemory(patrol, grid) ? WeakestMoments.OnGrid(patrol, strikes, grid, pool) : null;
    }

    private static bool FitsInMemory(Patrol patrol, double tick, double horizon) =>
        VisitChanceSweep.FitsInMemory(patrol, TickGrid.Interpolated(patrol.Moves, tick, horizon));

    private static double FineTick(Patrol patrol, double horizon)
    {
        double[] shares = SteadyState.Of(patrol).MoveShares(patrol);
        double ticks = LeastTicks;
        while (Slowdown(horizon / ticks) > MostSlowdown)
            ticks *= 2;
        // The horizon ends half-way through a tick, where splitting the times biases least.
        return horizon / (ticks + 0.5);

        double Slowdown(double tick) =>
            patrol.Moves.Select((move, k) => shares[k] * Math.Max(tick / move.Time - 1, 0)).Sum();
    }
}
