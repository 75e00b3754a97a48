namespace DdrocSwarm.Robust;

/// <summary>How a ball measures the distance of a distribution q from the nominal one, p0.</summary>
public enum BallKind
{
    /// <summary>q[i] ≤ (1 + radius) · p0[i] for every outcome.</summary>
    Ratio,

    /// <summary>Total variation: ½ Σ |q − p0| ≤ radius, so that share of the weight may move anywhere.</summary>
    Variation,

    /// <summary>The Wasserstein distance: the weight is moved from p0 by at most the radius on average.</summary>
    Transport,

    /// <summary>Σ (q − p0)² / p0 ≤ radius².</summary>
    ChiSquare,
}
