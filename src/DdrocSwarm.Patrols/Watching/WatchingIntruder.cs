using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The least chance that an intruder who sees each robot reach a state, and then strikes a site, is met within the
/// time he needs. This is the estimate that every plan carries; <see cref="CatchProof"/> proves a chance.
/// </summary>
internal static class WatchingIntruder
{
    /// <summary>Why a plan for robots with jitter has no such figure.</summary>
    public const string JitterNote = "The watching intruder is left out, since his chance needs fixed travel times.";

    /// <summary>The most passes over a move to spend on one chain: a few seconds.</summary>
    private const double Budget = 1e9;

    /// <summary>
    /// His best attack, given his time at each site that he attacks. Null under jitter, and if working it out would
    /// take too long.
    /// </summary>
    public static Intruder? Against(
        IReadOnlyList<Patrol> patrols,
        IReadOnlyList<double?> attack,
        Clock clock,
        RobotConditions conditions,
        ComputeThreadPool pool)
    {
        if (conditions.Jitter > 0)
            return null;
        Threat threat = new(WatchKind.Arrival, [.. attack]) { Conditions = conditions };
        return TeamModel.IsSpaced(patrols)
            ? AgainstTimetable(new Timetable(patrols, clock), threat.Strikes())
            : AgainstIndependent(patrols, threat, clock, pool);
    }

    // He may catch each robot in its worst state.
    private static Intruder? AgainstIndependent(
        IReadOnlyList<Patrol> patrols, Threat threat, Clock clock, ComputeThreadPool pool)
    {
        Strike[] all = threat.Strikes();
        ILookup<int, Strike> bySite = all.ToLookup(strike => strike.Site);
        double[] chances = new double[threat.Attack.Length];
        int[] robotAt = new int[threat.Attack.Length];
        foreach (Patrol patrol in patrols)
        {
            Strike[] strikes = [.. patrol.States.Distinct().SelectMany(site => bySite[site])];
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
        Strike best = all.MinBy(strike => chances[strike.Site]);
        return new Intruder(best.Time, chances[best.Site], best.Site, robotAt[best.Site]);
    }

    // Among equal chances he takes the gap that leaves him the most time to spare.
    private static Intruder AgainstTimetable(Timetable timetable, Strike[] strikes)
    {
        Strike best = strikes.MinBy(strike => (Chance(strike), strike.Time - timetable.LongestGap(strike.Site).Gap));
        return new Intruder(best.Time, Chance(best), best.Site, best.Site);

        double Chance(Strike strike) => WeakestMoments.OnLoop(timetable, strike).Chance;
    }
}
