using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Minimises the worst mean cost in a ball over a polytope, with a proof.</summary>
internal static class MinMax
{
    /// <summary>Solves from a start strictly inside the polytope. The tracker says whether the gap closed.</summary>
    public static BoundsTracker Solve(
        ICostModel model,
        Polytope polytope,
        IWorstCaseFunction objective,
        double[] start,
        SolveMethod method,
        double gap,
        ComputeThreadPool pool,
        Action<BoundsTracker>? progress)
    {
        BoundsTracker tracker = new(model, polytope, objective, gap, pool, progress)
        {
            Share = model is ISparseCostModel ? new SolveShare() : null,
        };
        NewtonSystem system = NewtonSystem.For(model, polytope, pool, tracker.AdvanceStep);
        double[] costs = CostsAt(model, start);
        Ball? ball = objective as Ball;
        double[] firstGuess = ball is null ? Vectors.Of(costs.Length, _ => 1) : [.. ball.Nominal];
        tracker.Record(start, costs, firstGuess, new double[polytope.B.Length]);
        if (method == SolveMethod.Newton && ball?.AsDensityRatio() is { } set && !tracker.Closed)
            new PredictorCorrector(model, polytope, set, system, tracker, pool).Run(start, costs);
        if (!tracker.Closed)
        {
            SmoothingKind smoothing = method == SolveMethod.Dual ? SmoothingKind.Exponential : SmoothingKind.Barrier;
            BarrierPath path = new(model, polytope, objective, smoothing, system, tracker, pool);
            path.Run(start, CostsAt(model, start));
        }
        return tracker;
    }

    public static double[] CostsAt(ICostModel model, double[] start) => model.MoveTo(start)
        ?? throw new InputException(
            "The costs are not finite in the middle of the allowed decisions.",
            "Use weights and times that differ less in size, or tighter bounds.");
}
