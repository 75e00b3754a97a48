using DdrocSwarm.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust;

/// <summary>
/// Finds the decision whose mean cost is least under the worst distribution in a ball, for any convex cost.
/// </summary>
public static class RobustSolver
{
    /// <summary>
    /// Solves on the calling thread. A solve that cannot close the gap still returns its best decision and true bounds.
    /// </summary>
    /// <exception cref="InputException">
    /// The constraints allow no decision, or the cost's derivatives have the wrong shape. For robust constraints the
    /// message names those that conflict, and the nearest bounds that would do.
    /// </exception>
    public static RobustSolution Solve(
        IConvexCost cost,
        LinearConstraints constraints,
        Ball ball,
        RobustOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= new RobustOptions();
        if (options.Gap is not (> 0 and < 1))
        {
            throw new InputException(
                Text.Of($"The gap is {options.Gap}."), "Use a relative gap between 0 and 1, such as 1e-6.");
        }
        Polytope polytope = constraints.ToPolytope();
        double[] start = InteriorPoint(polytope, cancellation);
        ComputeThreadPool pool = new(1, cancellation);
        if (options.Constraints.Count > 0)
            return ConstrainedSolver.Solve(cost, constraints, ball, options, (polytope, start), pool);

        ConvexCostModel model = new(cost, constraints, ball.Count);
        BoundsTracker tracker = MinMax.Solve(model, polytope, ball, start, options.Method, options.Gap, pool, null);

        Vector<double> decision = model.Decision(tracker.Decision);
        double[] costs = Vectors.Of(ball.Count, i => cost.Value(decision.Clone(), i));
        return new RobustSolution(
            decision, ball.WorstDistribution(costs), [.. tracker.Saddle], tracker.Bounds, tracker.Closed);
    }

    private static double[] InteriorPoint(Polytope polytope, CancellationToken cancellation)
    {
        double[] middle = [.. polytope.UpperBounds.Select(bound => bound / 2)];
        if (middle.All(value => value > 0) && polytope.InteriorPointNear(middle, cancellation) is { } point)
            return point;
        throw new InputException(
            "No decision lies strictly inside the constraints.",
            "Loosen them, and write an inequality that can only hold exactly as an equality.");
    }
}
