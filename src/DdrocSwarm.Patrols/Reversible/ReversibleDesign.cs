using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The certified best reversible chains for one or more zones against one ball.</summary>
internal static class ReversibleDesign
{
    // The barrier method stops just inside its gap, where the fast path overshoots it by digits. With dense algebra
    // three more steps reach this one.
    private const double PolishedGap = 1e-8;

    public static void RequireTwoWay(SiteMap map)
    {
        if (map.FirstAsymmetricLink() is not { } link)
            return;
        int back = map.IndexOf(link.To, link.From);
        string fault = back < 0
            ? "is one-way"
            : Text.Of($"takes {link.Time:G6} s, and {map.Links[back].Time:G6} s the other way");
        throw new InputException(
            "A reversible patrol needs every link to be alike in both directions, "
            + $"but the link from '{map.Sites[link.From]}' to '{map.Sites[link.To]}' {fault}.",
            "Use --two-way to open every link both ways at its shorter time, or --patrol heading.");
    }

    public static Design Solve(
        IReadOnlyList<Zone> zones, Ball ball, PlanOptions options, ComputeThreadPool pool, DesignProgress progress)
    {
        FlowFormulation[] flows = [.. zones.Select(zone => new FlowFormulation(zone.Map, zone.Shares, options.Stay))];
        ICostModel model = FlowCosts.Create(flows, ball, options, pool);
        JointFormulation joint = new(flows);
        double[] start = joint.Start(pool.Cancellation);

        // Half the gap, so that rounding in the plan's own figures cannot push it over.
        bool polishes = ball.Kind != BallKind.Ratio && model is IDenseCostModel && options.Gap <= new PlanOptions().Gap;
        double gap = polishes ? Math.Min(options.Gap / 2, PolishedGap) : options.Gap / 2;
        BoundsTracker result = MinMax.Solve(
            model, joint.Polytope, Zone.Across(zones, ball), start, options.Method, gap, pool, Report);
        return BestDesign(result);

        void Report(BoundsTracker tracker) => progress(tracker.Bounds, () => BestDesign(tracker));

        Design BestDesign(BoundsTracker tracker)
        {
            var patrols = zones.Select((zone, z) => joint.ToPatrol(z, tracker.Decision).OnSites(zone.Sites));
            double target = BoundsTracker.TargetFor(options.Gap, tracker.Bounds.Upper, tracker.Scale);
            bool isProved = tracker.Distance <= target || zones.All(zone => zone.Map.Count == 1);
            return new Design(
                [.. patrols], tracker.Bounds, Zone.Gather(zones, tracker.Saddle), tracker.Trace, Stopped: !isProved);
        }
    }
}
