namespace DdrocSwarm.Robust;

/// <summary>Which form of the min-max problem is minimised. Both reach the same certified optimum.</summary>
public enum SolveMethod
{
    /// <summary>The value-at-risk form, by a primal-dual interior point method.</summary>
    Newton,

    /// <summary>The smooth exponential form of Shida and Ito's Theorem 1, over the decision, λ and s.</summary>
    Dual,
}
