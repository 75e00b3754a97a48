using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The response of an adversary who also has a budget to keep: Θ = D − Dg·gᵀD / (gᵀDg + slack). Here D is his response
/// without the budget, g is the gradient of what he spends, and the slack says how far the budget gives.
/// </summary>
internal sealed class BudgetedHessian(DiagonalHessian free, double[] spendingGradient, double slack) : WorstCaseHessian
{
    public override double[] Times(double[] costChange)
    {
        double[] response = free.Times(spendingGradient);
        double priceChange = Vectors.Dot(response, costChange) / (Vectors.Dot(response, spendingGradient) + slack);
        return Vectors.Plus(free.Times(costChange), -priceChange, response);
    }

    // With D = BᵀB and u = Bg, the factor of Θ is (I − γ·uuᵀ)B for the γ below.
    public override void AddTo(DenseMatrix target, double scale, DenseMatrix jacobian, ComputeThreadPool pool)
    {
        double[] u = free.FactorTimes(spendingGradient);
        double total = Vectors.Dot(u, u) + slack;
        double gamma = 1 / (total + Math.Sqrt(total * slack));
        free.ApplyFactor(jacobian, pool);
        double[] alongU = jacobian.TransposeTimes(u, pool);
        for (int i = 0; i < jacobian.Rows; i++)
            Vectors.AddScaled(jacobian.Row(i), -gamma * u[i], alongU);
        new MatrixMultiplier(pool, MicroKernel.Widest).AddGram(target, scale, jacobian);
    }
}
