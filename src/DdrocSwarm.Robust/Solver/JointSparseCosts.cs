namespace DdrocSwarm.Robust;

/// <summary>Sparse models side by side.</summary>
internal sealed class JointSparseCosts(IReadOnlyList<ISparseCostModel> parts)
    : JointCosts<ISparseCostModel>(parts), ISparseCostModel
{
    public double[] HessianTimes(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction)
    {
        double[] product = new double[Variables];
        foreach ((ISparseCostModel part, Range outcomes, Range variables) in Parts)
            part.HessianTimes(weights[outcomes], direction[variables]).CopyTo(product.AsSpan(variables));
        return product;
    }

    public double[] HessianDiagonal(ReadOnlySpan<double> weights)
    {
        double[] diagonal = new double[Variables];
        foreach ((ISparseCostModel part, Range outcomes, Range variables) in Parts)
            part.HessianDiagonal(weights[outcomes]).CopyTo(diagonal.AsSpan(variables));
        return diagonal;
    }
}
