using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Directed or heading chains for one or more zones against one ball. The problem is not convex, so nothing is certified.</summary>
internal static class LocalDesigner
{
    public static Design Solve(IReadOnlyList<Zone> zones, Ball ball, PatrolKind kind, PlanOptions options, double effort, ComputeThreadPool pool, DesignProgress progress)
    {
        Clock clock = zones[0].Map.Clock;
        // A robot with one site to itself has nowhere to go, and stands guard.
        Zone[] moving = [.. zones.Where(zone => zone.Map.Count > 1)], ordered = [.. moving, .. zones.Where(zone => zone.Map.Count == 1)];
        double stay = options.Stay ?? 1;
        double[] standing = Vectors.Of(zones.Count - moving.Length, _ => clock == Clock.Steps ? 0 : stay / 2);
        Ball across = Zone.Across(ordered, ball);
        List<Bounds> trace = [];

        CandidateChain[] drafts = zones.Count == 1 && moving.Length == 1
            ? [new MultiStartSearch(moving[0], across, kind, options, effort, pool).Run(Report)]
            : pool.Map(moving.Length, z => new MultiStartSearch(moving[z], OwnBall(moving[z], ball), kind, options, effort / 2, pool.OneThread).Run(null));
        if (zones.Count > 1 && moving.Length > 0)
        {
            // Each zone was designed as if the adversary were shut in with it. Now they face him together.
            ChainOptimizer descent = new([.. drafts.Zip(moving, (draft, zone) => (draft.Family, draft.Shares, zone.Shares))],
                standing, across, clock, pool.Cancellation);
            foreach (double width in MultiStartSearch.Widths.Skip(1))
                descent.Stage(width, (int)(200 * effort) + 20);
            CandidateChain[] together = pool.Map(moving.Length, z => CandidateChain.Near(
                drafts[z].Family, descent.Shares[z], moving[z], OwnBall(moving[z], ball).WorstCase, pool.Cancellation) ?? drafts[z]);
            drafts = across.WorstCase(Delays(together)) < across.WorstCase(Delays(drafts)) ? together : drafts;
        }

        double[] delays = Delays(drafts);
        double worstCase = across.WorstCase(delays);
        if (zones.Count > 1)
            Report(worstCase, () => null);
        double[] saddle = worstCase > 0 ? new SoftplusSmoothing().Apply(across, delays, MultiStartSearch.Widths[^1] * worstCase).Adversary : [.. across.Nominal];
        Patrol guard = Patrol.FromMoves([0], [new Move(0, 0, 1, stay)]);
        int next = 0;
        Patrol[] patrols = [.. zones.Select(zone => (zone.Map.Count > 1 ? drafts[next++].Patrol : guard).OnSites(zone.Sites))];
        return new Design(patrols, new Bounds(worstCase, null), Zone.Gather(ordered, saddle), trace, Stopped: false);

        double[] Delays(CandidateChain[] chosen) => [.. chosen.SelectMany(draft => draft.Delays), .. standing];

        void Report(double reached, Func<CandidateChain?> soFar)
        {
            trace.Add(new Bounds(reached, null));
            progress(trace[^1], () => soFar() is { } draft ? new Design([draft.Patrol.OnSites(zones[0].Sites)], trace[^1], [], trace, Stopped: true) : null);
        }
    }

    private static Ball OwnBall(Zone zone, Ball ball) =>
        zone.Sites.Take(zone.Owned).Any(site => ball.Nominal[site] > 0) ? Zone.Across([zone], ball) : Ball.FromRadius(zone.Map.Count, ball.Radius);
}
