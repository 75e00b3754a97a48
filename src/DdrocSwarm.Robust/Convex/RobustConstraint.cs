namespace DdrocSwarm.Robust;

/// <summary>A constraint that must hold in the mean under every distribution in a ball.</summary>
/// <param name="name">What to call it if it cannot be kept.</param>
/// <param name="cost">A convex cost of the decision under each of the ball's outcomes.</param>
/// <param name="ball">The distributions. It need not be the objective's ball, nor span the same outcomes.</param>
/// <param name="bound">The most that the worst case of the cost may be.</param>
public sealed class RobustConstraint(string name, IConvexCost cost, Ball ball, double bound)
{
    internal string Name => name;

    internal IConvexCost Cost => cost;

    internal Ball Ball => ball;

    internal double Bound => bound;
}
