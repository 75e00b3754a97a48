namespace DdrocSwarm.Robust;

/// <summary>A robust constraint as the solver sees it: the worst case of some of a model's costs has a bound.</summary>
/// <param name="Outcomes">Those costs, one for each outcome of the ball.</param>
/// <param name="Ball">The distributions over them.</param>
/// <param name="Bound">The most that the worst case may be.</param>
/// <param name="Scale">The positive unit in which its violation is compared with those of other constraints.</param>
internal sealed record ConstraintBlock(int[] Outcomes, Ball Ball, double Bound, double Scale)
{
    /// <summary>A positive limit on one cost.</summary>
    public static ConstraintBlock Limit(int outcome, double limit) =>
        new([outcome], Ball.FromRadius(1, 0), limit, limit);

    public double WorstCase(double[] costs) => Ball.WorstCase([.. Outcomes.Select(outcome => costs[outcome])]);

    /// <summary>By how many units the bound is passed; negative where it is kept.</summary>
    public double Violation(double[] costs) => (WorstCase(costs) - Bound) / Scale;
}
