using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Independent models side by side: their outcomes and their variables follow one another.</summary>
internal abstract class JointCosts<TPart> : ICostModel where TPart : ICostModel
{
    protected JointCosts(IReadOnlyList<TPart> parts)
    {
        List<(TPart, Range, Range)> placed = [];
        foreach (TPart part in parts)
            placed.Add((part, Outcomes..(Outcomes += part.Outcomes), Variables..(Variables += part.Variables)));
        Parts = placed;
    }

    protected delegate double[] Piece(TPart part, ReadOnlySpan<double> weights, ReadOnlySpan<double> direction);

    public int Outcomes { get; }

    public int Variables { get; }

    protected IReadOnlyList<(TPart Model, Range Outcomes, Range Variables)> Parts { get; }

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        List<double> costs = new(Outcomes);
        foreach ((TPart part, _, Range variables) in Parts)
        {
            if (part.MoveTo(x[variables]) is not { } own)
                return null;
            costs.AddRange(own);
        }
        return [.. costs];
    }

    public double[] Gradient(ReadOnlySpan<double> weights) => Joined(weights, [], (part, own, _) => part.Gradient(own));

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction) => Joined([], direction, (part, _, own) => part.DirectionalDerivatives(own));

    protected double[] Joined(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction, Piece piece)
    {
        List<double> all = [];
        foreach ((TPart part, Range outcomes, Range variables) in Parts)
            all.AddRange(piece(part, weights.IsEmpty ? [] : weights[outcomes], direction.IsEmpty ? [] : direction[variables]));
        return [.. all];
    }
}

internal sealed class JointDenseCosts(IReadOnlyList<IDenseCostModel> parts) : JointCosts<IDenseCostModel>(parts), IDenseCostModel
{
    public void WriteJacobian(DenseMatrix rows)
    {
        rows.Clear();
        foreach ((IDenseCostModel part, Range outcomes, Range variables) in Parts)
            part.WriteJacobian(rows.Submatrix(outcomes.Start.Value, variables.Start.Value, part.Outcomes, part.Variables));
    }

    public void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper)
    {
        upper.Clear();
        foreach ((IDenseCostModel part, Range outcomes, Range variables) in Parts)
            part.WriteHessian(weights[outcomes], upper.Submatrix(variables.Start.Value, variables.Start.Value, part.Variables, part.Variables));
    }
}

internal sealed class JointSparseCosts(IReadOnlyList<ISparseCostModel> parts) : JointCosts<ISparseCostModel>(parts), ISparseCostModel
{
    public double[] HessianTimes(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction) =>
        Joined(weights, direction, (part, own, along) => part.HessianTimes(own, along));

    public double[] HessianDiagonal(ReadOnlySpan<double> weights) => Joined(weights, [], (part, own, _) => part.HessianDiagonal(own));
}
