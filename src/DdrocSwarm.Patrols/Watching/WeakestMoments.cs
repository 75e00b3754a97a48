using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// A question about one patrol: how likely is it, at worst, that a visit of this site within this time detects him?
/// </summary>
internal readonly record struct Strike(int Site, double Time, WatchKind Watch, double Detection = 1)
{
    private const double SumTolerance = 1e-12;

    /// <summary>The longest trip that is in time. One that fits but for the rounding of a sum fits.</summary>
    public double Deadline => Time * (1 + SumTolerance);
}

/// <summary>The least chance of a visit in time, and the state or the move from which it is that low.</summary>
/// <param name="Chance">The chance, for one robot.</param>
/// <param name="Start">The state reached, for a watcher of arrivals; the index of the move, for departures.</param>
internal readonly record struct WeakestMoment(double Chance, int Start);

/// <summary>Finds the intruder's best moment for each of many strikes on one robot's patrol.</summary>
internal static class WeakestMoments
{
    /// <summary>On a grid of ticks: one sweep for every eight sites.</summary>
    public static WeakestMoment[] OnGrid(
        Patrol patrol, Strike[] strikes, TickGrid grid, ComputeThreadPool pool, Action<double>? onShare = null)
    {
        ILookup<int, int> bySite = Enumerable.Range(0, strikes.Length).ToLookup(strike => strikes[strike].Site);
        int[][] groups = [.. bySite.Select(site => site.Key).Chunk(Vector8.Lanes)];
        double ticks = grid.TicksIn(strikes.Max(strike => strike.Time));
        double work = Vector8.Lanes * ticks * VisitChanceSweep.WorkPerTick(patrol, bySite.Count);
        WeakestMoment[] found = new WeakestMoment[strikes.Length];
        MeanShare done = new(groups.Length, onShare);
        pool.SizedFor(work).Run(groups.Length, group =>
        {
            int[] sites = groups[group];
            double[] detection = [.. sites.Select(site => strikes[bySite[site].First()].Detection)];
            VisitChanceSweep sweep = new(patrol, sites, detection, grid);
            foreach (int index in sites.SelectMany(site => bySite[site]).OrderBy(index => strikes[index].Time))
            {
                Strike strike = strikes[index];
                sweep.AdvanceTo(grid.TicksIn(strike.Time), pool.Cancellation);
                found[index] = Least(patrol, sweep, Array.IndexOf(sites, strike.Site), strike.Watch);
            }
            done.Raise(group, 1);
        });
        return found;
    }

    /// <summary>
    /// On a fixed loop he waits for the fewest visits. Without misses that is the longest gap, and he is met for
    /// certain or not at all. A state has one move, of the same index, so both watchers fare alike.
    /// </summary>
    public static WeakestMoment OnLoop(Timetable timetable, Strike strike)
    {
        double time = strike.Deadline;
        (double gap, int state) = timetable.LongestGap(strike.Site);
        if (gap > time || strike.Detection == 1)
            return new WeakestMoment(gap <= time ? 1 : 0, state);
        (double visits, int weakest) = VisitGaps.FewestVisits(timetable.GapLengths(strike.Site), time);
        double chance = 1 - Math.Pow(1 - strike.Detection, visits);
        return new WeakestMoment(chance, timetable.Gaps(strike.Site)[weakest].State);
    }

    /// <summary>The chance that at least one of several independent robots comes in time.</summary>
    public static double AnyOf(int robots, double chance) => robots == 1 ? chance : 1 - Math.Pow(1 - chance, robots);

    private static WeakestMoment Least(Patrol patrol, VisitChanceSweep sweep, int lane, WatchKind watch)
    {
        int starts = watch == WatchKind.Arrival ? patrol.States.Length : patrol.Moves.Length;
        WeakestMoment least = new(double.PositiveInfinity, 0);
        for (int start = 0; start < starts; start++)
        {
            Vector8 chances = watch == WatchKind.Arrival ? sweep.OnArrival(start) : sweep.OnDeparture(start);
            double chance = Math.Min(chances[lane], 1);
            if (chance < least.Chance)
                least = new WeakestMoment(chance, start);
        }
        return least;
    }
}
