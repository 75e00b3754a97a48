using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>One cost of an <see cref="AffineCosts"/>: Factor · (another model's cost − Offset).</summary>
internal readonly record struct AffineCost(int Outcome, double Offset, double Factor);

/// <summary>Shifted and scaled copies of some of a model's costs, which may repeat. Factors are positive.</summary>
internal abstract class AffineCosts(ICostModel inner, AffineCost[] terms) : ICostModel
{
    public int Outcomes => terms.Length;

    public int Variables => inner.Variables;

    public static AffineCosts Of(ICostModel inner, AffineCost[] terms) =>
        inner is IDenseCostModel dense ? new Dense(dense, terms) : new Sparse((ISparseCostModel)inner, terms);

    public double[]? MoveTo(ReadOnlySpan<double> x) => inner.MoveTo(x) is { } costs
        ? [.. terms.Select(term => term.Factor * (costs[term.Outcome] - term.Offset))]
        : null;

    public double[] Gradient(ReadOnlySpan<double> weights) => inner.Gradient(InnerWeights(weights));

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction) =>
        OwnSlopes(inner.DirectionalDerivatives(direction));

    private double[] OwnSlopes(double[] slopes) => [.. terms.Select(term => term.Factor * slopes[term.Outcome])];

    private double[] InnerWeights(ReadOnlySpan<double> weights)
    {
        double[] sums = new double[inner.Outcomes];
        for (int k = 0; k < terms.Length; k++)
            sums[terms[k].Outcome] += terms[k].Factor * weights[k];
        return sums;
    }

    private sealed class Dense : AffineCosts, IDenseCostModel
    {
        private readonly IDenseCostModel _inner;
        private readonly AffineCost[] _terms;
        private readonly DenseMatrix _innerJacobian;

        public Dense(IDenseCostModel inner, AffineCost[] terms) : base(inner, terms)
        {
            _inner = inner;
            _terms = terms;
            _innerJacobian = new DenseMatrix(inner.Outcomes, inner.Variables);
        }

        public void WriteJacobian(DenseMatrix rows)
        {
            _inner.WriteJacobian(_innerJacobian);
            rows.Clear();
            foreach ((int k, AffineCost term) in _terms.Index())
                Vectors.AddScaled(rows.Row(k), term.Factor, _innerJacobian.Row(term.Outcome));
        }

        public void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper) =>
            _inner.WriteHessian(InnerWeights(weights), upper);
    }

    private sealed class Sparse : AffineCosts, ISparseCostModel
    {
        private readonly ISparseCostModel _inner;

        public Sparse(ISparseCostModel inner, AffineCost[] terms) : base(inner, terms) => _inner = inner;

        public double[] PrepareHessian(ReadOnlySpan<double> weights) => _inner.PrepareHessian(InnerWeights(weights));

        public void WriteChanges(double[] direction, double[] weightChange, double[] gradientChange, double[]? slopes)
        {
            double[]? innerSlopes = slopes is null ? null : new double[_inner.Outcomes];
            _inner.WriteChanges(direction, InnerWeights(weightChange), gradientChange, innerSlopes);
            if (innerSlopes is not null)
                OwnSlopes(innerSlopes).CopyTo(slopes.AsSpan());
        }
    }
}
