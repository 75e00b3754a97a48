namespace DdrocSwarm.Robust;

/// <summary>Sparse models side by side.</summary>
internal sealed class JointSparseCosts(IReadOnlyList<ISparseCostModel> parts)
    : JointCosts<ISparseCostModel>(parts), ISparseCostModel
{
    public double[] PrepareHessian(ReadOnlySpan<double> weights)
    {
        double[] diagonal = new double[Variables];
        foreach ((ISparseCostModel part, Range outcomes, Range variables) in Parts)
            part.PrepareHessian(weights[outcomes]).CopyTo(diagonal.AsSpan(variables));
        return diagonal;
    }

    public void WriteGradientChange(double[] direction, double[] weightChange, double[] change)
    {
        foreach ((ISparseCostModel part, Range outcomes, Range variables) in Parts)
        {
            double[] own = new double[part.Variables];
            part.WriteGradientChange(direction[variables], weightChange[outcomes], own);
            own.CopyTo(change.AsSpan(variables));
        }
    }
}
