using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust;

/// <summary>Finds the decision whose mean cost is least under the worst distribution in a ball, for any convex cost.</summary>
public static class RobustSolver
{
    /// <summary>Solves on the calling thread. A solve that cannot close the gap still returns its best decision and true bounds.</summary>
    /// <exception cref="InputException">The constraints allow no decision, or the cost's derivatives have the wrong shape.</exception>
    public static RobustSolution Solve(IConvexCost cost, LinearConstraints constraints,
        Ball ball, RobustOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new RobustOptions();
        if (options.Gap is not (> 0 and < 1))
            throw new InputException(Text.Of($"The gap is {options.Gap}."), "Use a relative gap between 0 and 1, such as 1e-6.");
        Polytope polytope = constraints.ToPolytope();
        double[] start = (polytope.UpperBounds.All(ceiling => ceiling > 0) ? polytope.Nearest([.. polytope.UpperBounds.Select(ceiling => ceiling / 2)], cancellation) : null)
            ?? throw new InputException("No decision lies strictly inside the constraints.",
                "Loosen them, and write an inequality that can only hold exactly as an equality.");
        ConvexCostModel model = new(cost, constraints, ball.Count);
        BoundsTracker tracker = MinMax.Solve(model, polytope, ball, start, options.Method, options.Gap, new ComputeThreadPool(1, cancellation), null);
        Vector<double> decision = model.Decision(tracker.Decision);
        double[] costs = Vectors.Of(ball.Count, i => cost.Value(decision.Clone(), i));
        return new RobustSolution(decision, ball.WorstDistribution(costs), [.. tracker.Saddle], tracker.Bounds, tracker.Closed);
    }
}

/// <summary>How a <see cref="RobustSolver"/> works.</summary>
public sealed record RobustOptions
{
    /// <summary>Which form of the problem is minimised.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>The gap to certify, relative to the worst case, or to a millionth of the costs at the start if that is larger.</summary>
    public double Gap { get; init; } = 1e-6;
}

/// <summary>The outcome of a robust solve.</summary>
public sealed class RobustSolution
{
    internal RobustSolution(Vector<double> decision, ImmutableArray<double> worst, ImmutableArray<double> saddle, Bounds bounds, bool certified) =>
        (Decision, WorstDistribution, Saddle, Bounds, Certified) = (decision, worst, saddle, bounds, certified);

    /// <summary>The best decision found.</summary>
    public Vector<double> Decision { get; }

    /// <summary>The member of the ball under which that decision costs most.</summary>
    public ImmutableArray<double> WorstDistribution { get; }

    /// <summary>The member under which no decision costs less than the lower bound.</summary>
    public ImmutableArray<double> Saddle { get; }

    /// <summary>The decision's worst case, and a value that no decision beats.</summary>
    public Bounds Bounds { get; }

    /// <summary>Whether the bounds are within the gap asked for.</summary>
    public bool Certified { get; }
}
