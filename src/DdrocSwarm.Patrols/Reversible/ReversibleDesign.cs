using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The certified best reversible chains for one or more zones against one ball.</summary>
internal static class ReversibleDesign
{
    // The barrier method stops just inside its gap, where the fast path overshoots it by digits. On a problem this
    // small, the further steps to this gap take no time worth saving.
    private const double PolishedGap = 1e-9;
    private const int MostVariablesPolished = 500;

    public static void RequireTwoWay(SiteMap map)
    {
        if (map.FirstAsymmetricLink() is not { } link)
            return;
        int back = map.IndexOf(link.To, link.From);
        string fault = back < 0
            ? "is one-way"
            : Text.Of($"takes {map.TravelTime(link):G6} s, and {map.TravelTime(map.Links[back]):G6} s the other way");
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

        Ball across = Zone.Across(zones, ball);
        if (across.Limits is { } limits)
            return WithinLimits(ReversibleLimits.Constraints(limits));

        // Half the gap, so that rounding in the plan's own figures cannot push it over.
        bool isSmall = model is IDenseCostModel { Variables: <= MostVariablesPolished };
        bool polishes = ball.Kind != BallKind.Ratio && isSmall && options.Gap <= new PlanOptions().Gap;
        double gap = polishes ? Math.Min(options.Gap / 2, PolishedGap) : options.Gap / 2;
        BoundsTracker result = MinMax.Solve(model, joint.Polytope, across, start, options.Method, gap, pool, Report);
        return BestDesign(result);

        void Report(BoundsTracker tracker) =>
            progress(tracker.Bounds, () => BestDesign(tracker), Status(tracker.Share?.Done));

        Design BestDesign(BoundsTracker tracker) =>
            ToDesign(tracker.Decision, tracker.Bounds, tracker.Saddle, tracker.Trace, tracker.Scale);

        Design WithinLimits(ConstraintBlock[] constraints)
        {
            ConstrainedMinMax solver = new(model, joint.Polytope, start, options.Method, pool);
            ConstrainedResult found = solver.Solve(
                across.WithLimits(null),
                constraints,
                options.Gap / 2,
                (bounds, done) => progress(bounds, () => null, Status(done)));
            if (found.Conflict is { } conflict)
                throw ReversibleLimits.Refusal(zones, constraints, conflict);
            return ToDesign(found.Decision, found.Bounds, found.Saddle, found.Trace, scale: 0);
        }

        Design ToDesign(double[] x, Bounds bounds, double[] saddle, IReadOnlyList<Bounds> trace, double scale)
        {
            var patrols = zones.Select((zone, z) => joint.ToPatrol(z, x).OnSites(zone.Sites));
            bool isProved = bounds.Upper - bounds.Lower <= BoundsTracker.TargetFor(options.Gap, bounds.Upper, scale)
                || zones.All(zone => zone.Map.Count == 1);
            return new Design([.. patrols], bounds, Zone.Gather(zones, saddle), trace, Stopped: !isProved);
        }
    }

    private static DesignStatus? Status(double? done) => done is { } share ? new DesignStatus(share) : null;
}
