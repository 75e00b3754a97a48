using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The least chance of meeting each kind of watcher, against the time that he needs. It is an estimate, as
/// <see cref="CatchEstimate"/> makes it. Where attack times differ by site they grow in proportion, and the curve's
/// time is the shortest of them.
/// </summary>
/// <param name="Times">Attack times, rising.</param>
/// <param name="Departure">The chance at each against one who sees which link a robot takes.</param>
/// <param name="Arrival">The chance at each against one who starts as a robot reaches a site.</param>
internal sealed record CatchCurve(double[] Times, double[] Departure, double[] Arrival)
{
    private const int Points = 60;

    /// <summary>A lap is about twice the worst-case delay, and the curve should show where it begins to fit.</summary>
    private const double SpanInDelays = 3;

    private const double SpanInAttacks = 1.5;

    /// <summary>The most passes over a move to spend on all patrols: about a second.</summary>
    private const double Budget = 4e8;

    /// <summary>Where all sites would take too long, this many may not: two sweeps' worth.</summary>
    private const int FallbackSites = 2 * Vector8.Lanes;

    /// <summary>If it covers only the sites with the longest delays, how many. It may then be too high.</summary>
    public int? SlowestSites { get; init; }

    /// <summary>The curve of independent robots; null under jitter, and if it would take too long.</summary>
    public static CatchCurve? Of(Plan plan, ComputeThreadPool pool)
    {
        if (plan.Conditions.Jitter > 0)
            return null;
        double?[] relative = RelativeAttack(plan, out double attack);
        if (Of(plan, relative, attack, pool) is { } whole)
            return whole;
        int[] attacked = [.. Enumerable.Range(0, relative.Length).Where(site => relative[site] is not null)];
        if (attacked.Length <= FallbackSites)
            return null;
        foreach (int site in attacked.OrderByDescending(site => plan.Delays[site]).Skip(FallbackSites))
            relative[site] = null;
        return Of(plan, relative, attack, pool) is { } part ? part with { SlowestSites = FallbackSites } : null;
    }

    private static CatchCurve? Of(Plan plan, double?[] relative, double attack, ComputeThreadPool pool)
    {
        double[] times = TimesUpTo(Math.Max(SpanInDelays * plan.WorstCase, SpanInAttacks * attack), plan.Map.Clock);
        WatchKind[] watchers = [WatchKind.Departure, WatchKind.Arrival];
        Dictionary<Strike, double> missed = [];
        double work = plan.Patrols.Sum(Work);
        foreach (Patrol patrol in plan.Patrols)
        {
            Strike[] strikes =
            [
                .. from site in patrol.States.Distinct()
                   where relative[site] is not null
                   from time in times
                   from watch in watchers
                   select StrikeAt(site, time, watch),
            ];
            if (strikes.Length == 0)
                continue;
            double budget = Budget * Work(patrol) / work;
            if (CatchEstimate.Of(patrol, strikes, plan.Map.Clock, budget, pool) is not { } moments)
                return null;
            foreach ((Strike strike, WeakestMoment moment) in strikes.Zip(moments))
                missed[strike] = missed.GetValueOrDefault(strike, 1) * Math.Pow(1 - moment.Chance, patrol.Robots);
        }
        int[] attacked = [.. Enumerable.Range(0, relative.Length).Where(site => relative[site] is not null)];
        return new CatchCurve(times, Chances(WatchKind.Departure), Chances(WatchKind.Arrival));

        double Work(Patrol patrol) =>
            VisitChanceSweep.WorkPerTick(patrol, patrol.States.Distinct().Count(site => relative[site] is not null));

        Strike StrikeAt(int site, double time, WatchKind watch) =>
            new(site, time * relative[site]!.Value, watch, plan.Conditions.DetectionAt(site));

        double[] Chances(WatchKind watch) => Array.ConvertAll(
            times, time => 1 - attacked.Max(site => missed.GetValueOrDefault(StrikeAt(site, time, watch), 1)));
    }

    // Each site's attack time over the shortest.
    private static double?[] RelativeAttack(Plan plan, out double shortest)
    {
        if (plan.Catch is { } stated)
        {
            double least = shortest = stated.Attack.Min()!.Value;
            return [.. stated.Attack.Select(time => time / least)];
        }
        shortest = plan.Intruder?.Attack ?? 0;
        return [.. Enumerable.Range(0, plan.Map.Count).Select(site => plan.Ball.CanOccur(site) ? 1 : (double?)null)];
    }

    private static double[] TimesUpTo(double longest, Clock clock)
    {
        double spacing = clock == Clock.Steps ? Math.Max(1, Math.Ceiling(longest / Points)) : longest / Points;
        int count = Math.Clamp((int)Math.Ceiling(longest / spacing), 2, Points);
        return Vectors.Of(count, k => (k + 1) * spacing);
    }
}
