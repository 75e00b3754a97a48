using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Minimises the worst mean cost in a ball over a polytope, with a proof.</summary>
internal static class MinMax
{
    /// <summary>Solves from a start strictly inside the polytope. The tracker says whether the gap closed.</summary>
    public static BoundsTracker Solve(
        ICostModel model,
        Polytope polytope,
        Ball ball,
        double[] start,
        SolveMethod method,
        double gap,
        ComputeThreadPool pool,
        Action<BoundsTracker>? progress)
    {
        BoundsTracker tracker = new(model, polytope, ball, gap, progress);
        NewtonSystem system = NewtonSystem.For(model, polytope, pool);
        double[] costs = CostsAt(start);
        tracker.Record(start, costs, [.. ball.Nominal], new double[polytope.B.Length]);
        if (method == SolveMethod.Newton && ball.Set is DensityRatioSet set && !tracker.Closed)
            new PredictorCorrector(model, polytope, set, system, tracker, pool.Cancellation).Run(start, costs);
        if (!tracker.Closed)
        {
            SmoothingKind smoothing = method == SolveMethod.Dual ? SmoothingKind.Exponential : SmoothingKind.Barrier;
            BarrierPath path = new(model, polytope, ball, smoothing, system, tracker, pool.Cancellation);
            path.Run(start, CostsAt(start));
        }
        return tracker;

        double[] CostsAt(double[] x) => model.MoveTo(x)
            ?? throw new InputException(
                "The costs are not finite in the middle of the allowed decisions.",
                "Use weights and times that differ less in size, or tighter bounds.");
    }
}
