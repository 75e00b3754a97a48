using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The least chance that an intruder who sees each robot reach a state, and then strikes a site, is met within the
/// time he needs. This is the estimate that every plan carries; <see cref="CatchProof"/> proves a chance.
/// </summary>
internal static class WatchingIntruder
{
    /// <summary>The most passes over a move to spend on one chain: a few seconds.</summary>
    private const double Budget = 1e9;

    /// <summary>His best attack when he needs the same time at every site.</summary>
    public static Intruder? Against(
        IReadOnlyList<Patrol> patrols, int sites, Clock clock, double attack, ComputeThreadPool pool) =>
        Against(patrols, [.. Enumerable.Repeat<double?>(attack, sites)], clock, pool);

    /// <summary>
    /// His best attack on independent robots, each of which he may catch in its worst state, given his time at each
    /// site that he attacks. Null if working it out would take too long.
    /// </summary>
    public static Intruder? Against(
        IReadOnlyList<Patrol> patrols, IReadOnlyList<double?> attack, Clock clock, ComputeThreadPool pool)
    {
        double[] chances = new double[attack.Count];
        int[] robotAt = new int[attack.Count];
        foreach (Patrol patrol in patrols)
        {
            Strike[] strikes = Strikes(patrol.States.Distinct(), attack);
            if (strikes.Length == 0)
                continue;
            if (CatchEstimate.Of(patrol, strikes, clock, Budget, pool) is not { } moments)
                return null;
            foreach ((Strike strike, WeakestMoment moment) in strikes.Zip(moments))
            {
                double any = WeakestMoments.AnyOf(patrol.Robots, moment.Chance);
                chances[strike.Site] += any * (1 - chances[strike.Site]);
                robotAt[strike.Site] = patrol.States[moment.Start];
            }
        }
        Strike best = Strikes(Enumerable.Range(0, attack.Count), attack).MinBy(strike => chances[strike.Site]);
        return new Intruder(best.Time, chances[best.Site], best.Site, robotAt[best.Site]);
    }

    /// <summary>His best attack on robots that keep a timetable: he waits for the longest gap.</summary>
    public static Intruder Against(Timetable timetable, IReadOnlyList<double?> attack)
    {
        Strike[] strikes = Strikes(Enumerable.Range(0, attack.Count), attack);
        Strike best = strikes.MaxBy(strike => timetable.LongestGap(strike.Site).Gap - strike.Time);
        return new Intruder(best.Time, WeakestMoments.OnLoop(timetable, best).Chance, best.Site, best.Site);
    }

    private static Strike[] Strikes(IEnumerable<int> sites, IReadOnlyList<double?> attack)
    {
        IEnumerable<int> attacked = sites.Where(site => attack[site] is not null);
        return [.. attacked.Select(site => new Strike(site, attack[site]!.Value, WatchKind.Arrival))];
    }
}
