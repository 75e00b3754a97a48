using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The data of the page's section on the intruder who watches.</summary>
internal static class IntruderData
{
    /// <summary>How far past its one step a timetable's curve is drawn.</summary>
    private const double SpanInGaps = 1.5;

    /// <summary>The times at which a timetable's curve is sampled where misses give it many steps.</summary>
    private const int PointsWithMisses = 120;

    /// <summary>With misses it is drawn until every site has had this many visits.</summary>
    private const double SpanInGapsWithMisses = 4;

    /// <summary>Writes the intruder whom the plan's figures speak of, with his best strike.</summary>
    public static void WriteWatcher(JsonOutput json, Plan? plan)
    {
        bool hasChance = plan is not null && IntruderChance.Of(plan) is not null;
        json.Object("watcher", hasChance ? plan : null, WriteWatcherMembers);
    }

    /// <summary>Writes the chance against the attack time, or null where it cannot be worked out.</summary>
    public static void WriteCurve(JsonOutput json, Plan plan)
    {
        json.Object("chanceCurve", CurveOf(plan), (each, curve) =>
        {
            each.Rounded("times", curve.Times);
            each.Rounded("departure", curve.Departure);
            each.Rounded("arrival", curve.Arrival);
            each.Number("slowestSites", curve.SlowestSites);
        });
    }

    public static void WriteStrikes(JsonOutput json, SiteMap map, SimulationResult result)
    {
        json.Objects("strikes", result.Strikes, (each, strike) =>
        {
            each.Integer("phase", strike.Phase);
            each.Flag("weakest", strike.IsWeakest);
            each.Integer("site", strike.Site);
            each.Text("moment", DescribeMoment(new WeakestPoint(strike.Site, strike.From, strike.To), map));
            each.Integer("strikes", strike.Strikes);
            each.Integer("staged", strike.Staged);
            each.Number("promised", strike.Promised);
            each.Estimate(strike.Met);
            each.Flag("agrees", strike.Agrees);
        });
    }

    private static string? DescribeMoment(WeakestPoint? point, SiteMap map) =>
        point?.DescribeMoment(site => ReportFormat.Quote(map.Sites[site]));

    private static void WriteWatcherMembers(JsonOutput json, Plan plan)
    {
        CatchGuarantee? stated = plan.Catch;
        json.Flag("proved", stated is not null);
        json.Text("watch", JsonOutput.EnumName(stated?.Watch ?? WatchKind.Arrival));
        json.Number("attack", stated?.Attack.Min() ?? plan.Intruder!.Attack);
        json.Number("longestAttack", stated?.Attack.Max() ?? plan.Intruder!.Attack);
        json.Number("chance", IntruderChance.Of(plan));
        WeakestPoint? weakest = WeakestPoint.Of(plan);
        json.Number("site", weakest?.Site);
        json.Text("moment", DescribeMoment(weakest, plan.Map));
    }

    // One thread is enough for the curve's small budget, and keeps within any limit that the caller has.
    private static CatchCurve? CurveOf(Plan plan) => TeamModel.IsSpaced(plan.Patrols) && plan.Conditions.Jitter == 0
        ? TimetableCurve(plan)
        : CatchCurve.Of(plan, new ComputeThreadPool(1, CancellationToken.None));

    /// <summary>Robots in step never meet him before he needs the longest gap. Then only a miss saves him.</summary>
    private static CatchCurve TimetableCurve(Plan plan)
    {
        Timetable timetable = new(plan.Patrols, plan.Map.Clock);
        IEnumerable<int> targets = Enumerable.Range(0, plan.Map.Count).Where(plan.Ball.CanOccur);
        double gap = targets.Max(site => timetable.LongestGap(site).Gap);
        if (plan.Conditions.HasMisses)
            return CurveWithMisses(timetable, targets, plan, gap);
        double end = SpanInGaps * Math.Max(gap, plan.Intruder?.Attack ?? 0);
        double[] chances = [0, 0, 1, 1];
        return new CatchCurve([0, gap, gap, end], chances, chances);
    }

    private static CatchCurve CurveWithMisses(Timetable timetable, IEnumerable<int> targets, Plan plan, double gap)
    {
        double end = Math.Max(SpanInGapsWithMisses * gap, SpanInGaps * (plan.Intruder?.Attack ?? 0));
        double[] times = Vectors.Of(PointsWithMisses, k => (k + 1) * end / PointsWithMisses);
        double[] chances = [.. times.Select(time => targets.Min(site => ChanceAt(site, time)))];
        return new CatchCurve(times, chances, chances);

        double ChanceAt(int site, double time)
        {
            Strike strike = new(site, time, WatchKind.Arrival, plan.Conditions.DetectionAt(site));
            return WeakestMoments.OnLoop(timetable, strike).Chance;
        }
    }
}
