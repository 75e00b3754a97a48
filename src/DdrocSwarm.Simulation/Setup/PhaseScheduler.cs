using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Lays out the phases of a plan with breakdowns, each with the stretch in which its delays hold.</summary>
internal sealed class PhaseScheduler(PhaseTheory?[] theories)
{
    /// <summary>
    /// An incident that appears this many of the longest mean delays before a phase ends is all but sure to be found
    /// within it.
    /// </summary>
    private const double GuardDelays = 8;

    /// <summary>The last phase lasts at least this many of its guard times, so that it can be tested.</summary>
    private const double LastPhaseGuards = 4;

    private readonly Plan _plan = theories[0]!.Plan;

    private Clock Clock => _plan.Map.Clock;

    /// <summary>The phases, and how long before the plan's own time 0 the first begins.</summary>
    /// <param name="horizon">The horizon asked for, if any.</param>
    /// <param name="usualHorizon">The horizon that the plan would get without breakdowns.</param>
    public (PhaseTimes[] Phases, double Lead) LayOut(double? horizon, double usualHorizon)
    {
        double firstChange = _plan.Phases[0].Start;
        double lastChange = _plan.Phases[^1].Start;
        if (horizon <= lastChange)
        {
            throw new InputException(
                Text.Of($"The horizon ends before the last breakdown or return, at {lastChange}."),
                "Give a later --horizon, or none.");
        }
        if (theories[^1] is not { } last)
        {
            throw new InputException(
                "No robot is at work in the plan's last phase, so its incidents would never be found.",
                "Make the plan again, and bring a robot back.");
        }

        double guard = GuardOf(theories[0]!);
        double lead = Clock.Tidy(Math.Max(0, 2 * guard - firstChange));
        double transition = Clock.Tidy(LongestTransition());
        double afterLast = Math.Max(Math.Min(lastChange, usualHorizon), LastPhaseGuards * GuardOf(last));
        double end = lead + Clock.RoundUp(horizon ?? Clock.Tidy(lastChange + transition + afterLast));

        List<PhaseTimes> phases = [new(0, 0, lead + firstChange - guard, lead + firstChange)];
        for (int index = 1; index < theories.Length; index++)
        {
            bool isLast = index == theories.Length - 1;
            double start = lead + _plan.Phases[index - 1].Start;
            double next = isLast ? end : lead + _plan.Phases[index].Start;
            phases.Add(LaterPhase(theories[index], start, transition, next, isLast));
        }
        return ([.. phases], lead);
    }

    private PhaseTimes LaterPhase(PhaseTheory? theory, double start, double transition, double end, bool isLast)
    {
        double from = Math.Min(start + transition, end);
        if (theory is null)
            return new PhaseTimes(start, from, from, end);
        double guard = GuardOf(theory);
        double to = isLast ? end : end - guard;
        // A stretch shorter than its delays would need very many replications to say anything.
        bool isLongEnough = to - from >= guard / GuardDelays;
        return new PhaseTimes(start, from, isLongEnough ? to : from, end);
    }

    private double GuardOf(PhaseTheory theory)
    {
        double longestDelay = theory.BoundedDelays().Where(double.IsFinite).Max();
        return Clock.Tidy(GuardDelays * Math.Max(longestDelay, theories[0]!.MoveTime));
    }

    // A robot ends its move, crosses the map by way of a central site at worst, and waits out one more move.
    private double LongestTransition()
    {
        SiteMap map = _plan.Map.Under(_plan.Conditions);
        map.RequireConnected();
        SiteMap reversed = map.WithLinks(map.Links.Select(link => new Link(link.To, link.From, link.Time)));
        int centre = CentralSite(map);
        double toCentre = ShortestPaths.From(reversed, centre).Times.Max();
        double fromCentre = ShortestPaths.From(map, centre).Times.Max();

        IEnumerable<Patrol> patrols = theories.OfType<PhaseTheory>().SelectMany(theory => theory.Plan.Patrols);
        IEnumerable<double> moveTimes = patrols.SelectMany(patrol => patrol.Moves).Select(move => move.Time);
        double longestMove = moveTimes.Concat(map.Links.Select(link => link.Time)).Max();
        return toCentre + fromCentre + 2 * longestMove * LongestOverMean(_plan.Conditions.Jitter);
    }

    // A gamma time of mean 1 and variance v exceeds 1 + √(2vx) + vx with a chance below exp(−x).
    private static double LongestOverMean(double jitter)
    {
        const double Exponent = 12;
        double variance = jitter * jitter;
        return 1 + Math.Sqrt(2 * variance * Exponent) + variance * Exponent;
    }

    /// <summary>The middle of a long shortest path, found by two searches for the farthest site.</summary>
    private static int CentralSite(SiteMap map)
    {
        double[] fromFirst = ShortestPaths.From(map, 0).Times;
        ShortestPaths across = ShortestPaths.From(map, Array.IndexOf(fromFirst, fromFirst.Max()));
        double length = across.Times.Max();
        List<int> path = across.To(Array.IndexOf(across.Times, length));
        return path.Count == 0 ? 0 : path.MinBy(site => Math.Abs(across.Times[site] - length / 2));
    }
}
