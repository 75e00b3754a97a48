using DdrocSwarm.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust;

/// <summary>Puts a caller's cost and robust constraints to the solver, and its answer in the caller's terms.</summary>
internal static class ConstrainedSolver
{
    // A suggested bound leaves this many of the constraint's units to spare, so that it can be solved for.
    private const double SuggestedRoom = 1e-5;

    public static RobustSolution Solve(
        IConvexCost cost,
        LinearConstraints box,
        Ball ball,
        RobustOptions options,
        (Polytope Polytope, double[] Start) region,
        ComputeThreadPool pool)
    {
        IReadOnlyList<RobustConstraint> constraints = options.Constraints;
        StackedCosts stacked = new([(cost, ball.Count), .. constraints.Select(each => (each.Cost, each.Ball.Count))]);
        ConvexCostModel model = new(stacked, box, stacked.Outcomes);
        double[] startCosts = MinMax.CostsAt(model, region.Start);
        ConstraintBlock[] blocks = Blocks(constraints, ball.Count, startCosts);

        // Half the gap, so that the last move to inside the constraints cannot push it over.
        ConstrainedMinMax solver = new(model, region.Polytope, region.Start, options.Method, pool);
        ConstrainedResult result = solver.Solve(ball, blocks, options.Gap / 2, null);
        if (result.Conflict is { } conflict)
            throw Refusal(constraints, blocks, conflict);

        Vector<double> decision = model.Decision(result.Decision);
        double[] costs = model.MoveTo(result.Decision)![..ball.Count];
        double scale = Vectors.MaxAbs(startCosts.AsSpan(0, ball.Count));
        double target = BoundsTracker.TargetFor(options.Gap, result.Bounds.Upper, scale);
        bool certified = result.Bounds.Upper - result.Bounds.Lower <= target;
        return new RobustSolution(decision, ball.WorstDistribution(costs), [.. result.Saddle], result.Bounds, certified)
        {
            Multipliers = [.. result.Multipliers],
        };
    }

    private static ConstraintBlock[] Blocks(IReadOnlyList<RobustConstraint> constraints, int first, double[] startCosts)
    {
        List<ConstraintBlock> blocks = [];
        foreach (RobustConstraint constraint in constraints)
        {
            if (!double.IsFinite(constraint.Bound))
            {
                throw new InputException(
                    Text.Of($"The bound of '{constraint.Name}' is {constraint.Bound}."), "Give a finite bound.");
            }
            int count = constraint.Ball.Count;
            double size = Math.Max(Math.Abs(constraint.Bound), Vectors.MaxAbs(startCosts.AsSpan(first, count)));
            int[] outcomes = [.. Enumerable.Range(first, count)];
            blocks.Add(new ConstraintBlock(outcomes, constraint.Ball, constraint.Bound, size > 0 ? size : 1));
            first += count;
        }
        return [.. blocks];
    }

    private static InputException Refusal(
        IReadOnlyList<RobustConstraint> constraints, ConstraintBlock[] blocks, Conflict conflict)
    {
        string names = Text.Some(conflict.Constraints.Select(k => constraints[k].Name), constraints.Count);
        string cause = conflict.LeastViolation > 0
            ? $"It is proved that no decision keeps {names}."
            : $"No decision was found that keeps {names} with any room to spare.";
        List<string> changes = [];
        foreach ((int k, ConstraintBlock block) in blocks.Index())
        {
            double enough = conflict.Reached[k] + SuggestedRoom * block.Scale;
            if (enough > block.Bound)
                changes.Add(Text.Of($"{Rounding.Up(enough):G6} for '{constraints[k].Name}'"));
        }
        return new InputException(cause, $"These bounds would do: {string.Join(", ", changes)}.");
    }
}
