using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Minimises the worst mean cost in a ball over a polytope, with a proof.</summary>
internal static class MinMax
{
    /// <summary>Solves from a start strictly inside the polytope. The ledger says whether the gap was closed.</summary>
    public static Ledger Solve(ICostModel model, Polytope polytope, Ball ball,
        double[] start, SolveMethod method, double gap, Crew crew, Action<Ledger>? progress)
    {
        Ledger ledger = new(model, polytope, ball, gap, progress);
        NewtonSystem system = NewtonSystem.For(model, polytope, crew);
        double[] costs = CostsAt(start);
        ledger.Record(start, costs, [.. ball.Nominal], new double[polytope.B.Length]);
        if (method == SolveMethod.Newton && !ledger.Closed)
            new PredictorCorrector(model, polytope, ball, system, ledger, crew.Cancellation).Run(start, costs);
        if (!ledger.Closed)
        {
            Smoothing smoothing = method == SolveMethod.Dual ? new ExponentialSmoothing() : new BarrierSmoothing();
            new BarrierPath(model, polytope, ball, smoothing, system, ledger, crew.Cancellation).Run(start, CostsAt(start));
        }
        return ledger;

        double[] CostsAt(double[] x) => model.MoveTo(x)
            ?? throw new InputException("The costs are not finite in the middle of the allowed decisions.",
                "Use weights and times that differ less in size, or tighter bounds.");
    }
}
