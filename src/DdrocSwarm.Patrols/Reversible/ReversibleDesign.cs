using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The certified best reversible chains for one or more zones against one ball.</summary>
internal static class ReversibleDesign
{
    /// <summary>The first link that no reversible chain can use: one with no way back that takes as long.</summary>
    public static Link? Obstacle(SiteMap map)
    {
        foreach (Link link in map.Links)
        {
            int back = map.IndexOf(link.To, link.From);
            if (back < 0 || Math.Abs(map.Links[back].Time - link.Time) > 1e-9 * link.Time)
                return link;
        }
        return null;
    }

    public static void RequireTwoWay(SiteMap map)
    {
        if (Obstacle(map) is not { } link)
            return;
        int back = map.IndexOf(link.To, link.From);
        string fault = back < 0 ? "is one-way" : Text.Of($"takes {link.Time:G6} s, and {map.Links[back].Time:G6} s the other way");
        throw new InputException(
            $"A reversible patrol needs every link to be alike in both directions, but the link from '{map.Sites[link.From]}' to '{map.Sites[link.To]}' {fault}.",
            "Use --two-way to open every link both ways at its shorter time, or --patrol heading.");
    }

    public static Design Solve(IReadOnlyList<Zone> zones, Ball ball, PlanOptions options, ComputeThreadPool pool, DesignProgress progress)
    {
        FlowFormulation[] flows = [.. zones.Select(zone => new FlowFormulation(zone.Map, zone.Shares, options.Stay))];
        ICostModel model = Model(flows, ball, options, pool);

        // The solver wants the slacks of all zones after the variables of all zones.
        int nextVariable = 0, nextSlack = model.Variables, rows = 0;
        int[][] columns = [.. flows.Select(zone => zone.Polytope.UpperBounds.Select((_, j) => j < zone.All.Length ? nextVariable++ : nextSlack++).ToArray())];
        double[] start = new double[nextSlack], upperBounds = new double[nextSlack];
        List<(int, int, double)> entries = [];
        foreach ((FlowFormulation zone, int[] places) in flows.Zip(columns))
        {
            foreach ((int j, double flow) in zone.Start(pool.Cancellation).Index())
                (start[places[j]], upperBounds[places[j]]) = (flow, zone.Polytope.UpperBounds[j]);
            entries.AddRange(zone.Polytope.A.Entries().Select(entry => (rows + entry.Row, places[entry.Column], entry.Value)));
            rows += zone.Polytope.B.Length;
        }
        Polytope polytope = new(new SparseMatrix(rows, nextSlack, entries), [.. flows.SelectMany(zone => zone.Polytope.B)], upperBounds);

        // Half the gap, so that rounding in the plan's own figures cannot push it over.
        return Best(MinMax.Solve(model, polytope, Zone.Across(zones, ball), start, options.Method,
            options.Gap / 2, pool, tracker => progress(tracker.Bounds, () => Best(tracker))));

        Design Best(BoundsTracker tracker) => new(
            [.. flows.Select((zone, z) => zone.ToPatrol([.. columns[z].Select(j => tracker.Decision[j])]).OnSites(zones[z].Sites))],
            tracker.Bounds, Zone.Gather(zones, tracker.Saddle), tracker.Trace,
            Stopped: !(tracker.Distance <= 2 * tracker.Target) && zones.Any(zone => zone.Map.Count > 1));
    }

    private static ICostModel Model(FlowFormulation[] flows, Ball ball, PlanOptions options, ComputeThreadPool pool)
    {
        double sites = flows.Sum(zone => zone.Sites), variables = flows.Sum(zone => zone.All.Length);
        double work = 2 * sites * sites * sites + (sites + variables / 3) * variables * variables;
        double bytes = 8 * (3 * sites * sites + 3 * sites * variables + variables * variables);
        if (options.Sparse ?? work > 1e9)
        {
            // A sparse step takes some hundred factorisations of scalar code, more as the gap narrows, and few against a fixed adversary.
            SparseFlowCosts[] parts = [.. flows.Select(zone => new SparseFlowCosts(zone))];
            double sparseWork = parts.Sum(part => part.Work + 50.0 * part.Variables) * (Smoothing.IsPoint(ball) ? 1e4 : options.Gap >= 1e-4 ? 1e5 : 1e6);
            if (options.Sparse == true || sparseWork < work || bytes > Limits.DenseBytes)
                return parts.Length == 1 ? parts[0] : new JointSparseCosts(parts);
        }
        Limits.RequireMemory(bytes, "a reversible patrol");
        return flows.Length == 1 ? new DenseFlowCosts(flows[0], pool) : new JointDenseCosts([.. flows.Select(zone => new DenseFlowCosts(zone, pool))]);
    }
}
