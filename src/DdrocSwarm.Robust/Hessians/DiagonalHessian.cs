using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Each of the adversary's weights grows with its own cost at some rate, and the weights keep their sum, so
/// Θ = diag(rates) − rates · ratesᵀ / Σ rates.
/// </summary>
internal sealed class DiagonalHessian(double[] rates) : WorstCaseHessian
{
    // A task's rows: enough to repay handing them to another thread.
    private const int RowsPerTask = 64;

    public double[] Rates => rates;

    public double TotalRate { get; } = Vectors.Sum(rates);

    public override bool IsZero => !(TotalRate > 0);

    public override double[] Times(double[] costChange)
    {
        double mean = Mean(costChange);
        double[] change = new double[rates.Length];
        for (int i = 0; i < change.Length; i++)
            change[i] = rates[i] * (costChange[i] - mean);
        return change;
    }

    public override void AddTo(DenseMatrix target, double scale, DenseMatrix jacobian, ComputeThreadPool pool)
    {
        if (IsZero)
            return;
        ApplyFactor(jacobian, pool);
        new MatrixMultiplier(pool, MicroKernel.Widest).AddGram(target, scale, jacobian);
    }

    /// <summary>Bv, for the factor B with BᵀB = Θ. Centring first avoids cancellation.</summary>
    public double[] FactorTimes(double[] vector)
    {
        double mean = Mean(vector);
        return Vectors.Of(rates.Length, i => Math.Sqrt(rates[i]) * (vector[i] - mean));
    }

    /// <summary>Overwrites a matrix M with BM, for the same factor.</summary>
    public void ApplyFactor(DenseMatrix rows, ComputeThreadPool pool)
    {
        double[] meanRow = rows.TransposeTimes(Vectors.Of(rates.Length, i => rates[i] / TotalRate), pool);
        pool.SizedFor(4.0 * rows.Rows * rows.Columns).RangesWithAffinity(rows.Rows, RowsPerTask, (start, end) =>
        {
            for (int i = start; i < end; i++)
                Vectors.ScaledDifference(rows.Row(i), Math.Sqrt(rates[i]), rows.Row(i), meanRow);
        });
    }

    private double Mean(double[] values) => IsZero ? 0 : Vectors.Dot(rates, values) / TotalRate;
}
