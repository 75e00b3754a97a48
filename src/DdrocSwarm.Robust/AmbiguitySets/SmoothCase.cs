namespace DdrocSwarm.Robust;

/// <summary>A smooth approximation of the worst case at some costs, with its derivatives in those costs.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Adversary">Its gradient, which is a member of the set.</param>
/// <param name="Hessian">Its Hessian, which says how that member moves as the costs change.</param>
internal sealed record SmoothCase(double Value, double[] Adversary, WorstCaseHessian Hessian);
