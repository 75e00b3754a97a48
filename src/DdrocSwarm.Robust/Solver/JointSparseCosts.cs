using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Sparse models side by side.</summary>
internal sealed class JointSparseCosts(IReadOnlyList<ISparseCostModel> parts, ComputeThreadPool pool)
    : JointCosts<ISparseCostModel>(parts), ISparseCostModel
{
    public double[] PrepareHessian(ReadOnlySpan<double> weights)
    {
        double[] diagonal = new double[Variables];
        foreach ((ISparseCostModel part, Range outcomes, Range variables) in Parts)
            part.PrepareHessian(weights[outcomes]).CopyTo(diagonal.AsSpan(variables));
        return diagonal;
    }

    public void WriteChanges(double[] direction, double[] weightChange, double[] gradientChange, double[]? slopes)
    {
        pool.RunWithAffinity(Parts.Count, index =>
        {
            (ISparseCostModel part, Range outcomes, Range variables) = Parts[index];
            double[] own = new double[part.Variables];
            double[]? ownSlopes = slopes is null ? null : new double[part.Outcomes];
            part.WriteChanges(direction[variables], weightChange[outcomes], own, ownSlopes);
            own.CopyTo(gradientChange.AsSpan(variables));
            ownSlopes?.CopyTo(slopes.AsSpan(outcomes));
        });
    }
}
