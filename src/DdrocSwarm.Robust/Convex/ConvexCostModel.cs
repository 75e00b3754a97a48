using DdrocSwarm.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust;

/// <summary>A caller's cost in the solver's variables, which are measured from the lower bounds.</summary>
internal sealed class ConvexCostModel(IConvexCost cost, LinearConstraints box, int outcomes) : IDenseCostModel
{
    // A forward difference balances rounding and truncation at about this share of the variable's size. A variable near
    // 0 is taken to be the second share of its box.
    private const double DifferenceStep = 1e-7;
    private const double MinSizeShare = 1e-4;

    private Vector<double> _x = Vector<double>.Build.Dense(box.Lower.Length);
    private double[][]? _gradients;

    public int Outcomes => outcomes;

    public int Variables => box.Lower.Length;

    private double[][] Gradients =>
        _gradients ??= [.. Enumerable.Range(0, outcomes).Select(i => GradientAt(_x, i))];

    public Vector<double> Decision(ReadOnlySpan<double> x) =>
        Vector<double>.Build.Dense(Vectors.Plus(box.Lower, 1, x));

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        _x = Decision(x);
        _gradients = null;
        double[] costs = Vectors.Of(outcomes, i => cost.Value(_x.Clone(), i));
        return costs.All(double.IsFinite) ? costs : null;
    }

    public double[] Gradient(ReadOnlySpan<double> weights)
    {
        double[] sum = new double[Variables];
        for (int i = 0; i < outcomes; i++)
            Vectors.AddScaled(sum, weights[i], Gradients[i]);
        return sum;
    }

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction)
    {
        double[] along = direction.ToArray();
        return Vectors.Of(outcomes, i => Vectors.Dot(Gradients[i], along));
    }

    public void WriteJacobian(DenseMatrix rows)
    {
        for (int i = 0; i < outcomes; i++)
            Gradients[i].CopyTo(rows.Row(i));
    }

    public void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper)
    {
        upper.Clear();
        for (int i = 0; i < outcomes; i++)
        {
            Matrix<double> hessian = cost.Hessian(_x.Clone(), i) ?? HessianByDifferences(i);
            if (hessian.RowCount != Variables || hessian.ColumnCount != Variables)
            {
                throw new InputException(
                    Text.Of($"The Hessian of outcome {i} is not {Variables} by {Variables}."),
                    "Return a square matrix, or null.");
            }
            for (int j = 0; j < Variables; j++)
            {
                for (int k = j; k < Variables; k++)
                    upper[j, k] += weights[i] * (hessian[j, k] + hessian[k, j]) / 2;
            }
        }
    }

    private Matrix<double> HessianByDifferences(int outcome)
    {
        Matrix<double> hessian = Matrix<double>.Build.Dense(Variables, Variables);
        for (int j = 0; j < Variables; j++)
        {
            // Each step is toward the middle of the box, so the cost is never asked for outside it.
            double width = box.Upper[j] - box.Lower[j];
            double size = Math.Min(width, Math.Abs(_x[j]) + MinSizeShare * width);
            int sign = _x[j] < box.Lower[j] + width / 2 ? 1 : -1;
            Vector<double> moved = _x.Clone();
            moved[j] += DifferenceStep * size * sign;

            double[] row = GradientAt(moved, outcome);
            Vectors.ScaledDifference(row, 1 / (moved[j] - _x[j]), row, Gradients[outcome]);
            hessian.SetRow(j, row);
        }
        return hessian;
    }

    private double[] GradientAt(Vector<double> x, int outcome)
    {
        double[] gradient = cost.Gradient(x.Clone(), outcome).ToArray();
        if (gradient.Length == Variables && gradient.All(double.IsFinite))
            return gradient;
        throw new InputException(
            Text.Of($"The gradient of outcome {outcome} is not {Variables} finite numbers."),
            "Return one for each variable, and smooth any corner of the cost.");
    }
}
