using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Raises the lower bound of a solve over a ball whose steps are rough. Those find a good adversary long before they
/// balance the gradient, and against a fixed one the steps are cheap and accurate.
/// </summary>
internal sealed class FixedAdversaryProof(
    ICostModel model, Polytope polytope, NewtonSystem system, BoundsTracker tracker, ComputeThreadPool pool)
{
    /// <summary>The model stands at the point before and after. The system must be prepared anew.</summary>
    public void Run(Iterate point, double[] costs, double[] adversary)
    {
        Iterate start = point with { Q = [], Below = [], Room = [], Above = [] };
        tracker.ProveWith(adversary, (fixedAdversary, inner) =>
            new PredictorCorrector(model, polytope, fixedAdversary, system, inner, pool).Resume(start, costs));
        model.MoveTo(point.X);
    }
}
