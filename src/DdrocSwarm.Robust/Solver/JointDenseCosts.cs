using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Dense models side by side. Their derivatives are block diagonal.</summary>
internal sealed class JointDenseCosts(IReadOnlyList<IDenseCostModel> parts)
    : JointCosts<IDenseCostModel>(parts), IDenseCostModel
{
    public void WriteJacobian(DenseMatrix rows)
    {
        rows.Clear();
        foreach ((IDenseCostModel part, Range outcomes, Range variables) in Parts)
        {
            DenseMatrix block = rows.Submatrix(
                outcomes.Start.Value, variables.Start.Value, part.Outcomes, part.Variables);
            part.WriteJacobian(block);
        }
    }

    public void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper)
    {
        upper.Clear();
        foreach ((IDenseCostModel part, Range outcomes, Range variables) in Parts)
        {
            int first = variables.Start.Value;
            part.WriteHessian(weights[outcomes], upper.Submatrix(first, first, part.Variables, part.Variables));
        }
    }
}
