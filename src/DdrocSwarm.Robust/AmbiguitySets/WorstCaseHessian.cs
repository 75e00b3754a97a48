using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The Hessian Θ of a smoothed worst case in the costs. Each of the adversary's weights grows with its own cost at
/// some rate, and the weights keep their sum, so Θ = diag(rates) − rates · ratesᵀ / Σ rates.
/// </summary>
internal sealed class WorstCaseHessian(double[] rates)
{
    // A task's rows: enough to repay handing them to another thread.
    private const int RowsPerTask = 64;

    public double[] Rates => rates;

    public double TotalRate { get; } = Vectors.Sum(rates);

    /// <summary>Whether the adversary is fixed.</summary>
    public bool IsZero => !(TotalRate > 0);

    /// <summary>The change of the adversary's weights for a change of the costs.</summary>
    public double[] Times(double[] costChange)
    {
        double mean = IsZero ? 0 : Vectors.Dot(rates, costChange) / TotalRate;
        return Vectors.Of(rates.Length, i => rates[i] * (costChange[i] - mean));
    }

    /// <summary>Writes rows R with RᵀR = JᵀΘJ, where J is the model's Jacobian. Θ must not be zero.</summary>
    public void WriteGramFactor(IDenseCostModel model, DenseMatrix rows, ComputeThreadPool pool)
    {
        // Centring the rows first avoids subtracting one huge matrix from another.
        double[] meanRow = model.Gradient(Vectors.Of(rates.Length, i => rates[i] / TotalRate));
        model.WriteJacobian(rows);
        pool.SizedFor(4.0 * rows.Rows * rows.Columns).Ranges(rows.Rows, RowsPerTask, (start, end) =>
        {
            for (int i = start; i < end; i++)
                Vectors.ScaledDifference(rows.Row(i), Math.Sqrt(rates[i]), rows.Row(i), meanRow);
        });
    }
}
