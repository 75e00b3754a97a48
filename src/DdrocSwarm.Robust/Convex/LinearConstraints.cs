using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The decisions allowed: a finite box, cut by linear equalities and inequalities.</summary>
public sealed class LinearConstraints
{
    private readonly (double[] Terms, double Bound, bool Equal)[] _rows;

    private LinearConstraints(double[] lower, double[] upper, (double[], double, bool)[] rows) => (Lower, Upper, _rows) = (lower, upper, rows);

    internal double[] Lower { get; }

    internal double[] Upper { get; }

    /// <summary>The box lower ≤ x ≤ upper. It must be finite, because the lower bound on the optimum is proved over it.</summary>
    public static LinearConstraints FromBounds(IEnumerable<double> lower, IEnumerable<double> upper)
    {
        double[] low = [.. lower], high = [.. upper];
        if (low.Length == 0 || low.Length != high.Length || low.Zip(high).Any(pair => !(pair.First < pair.Second && double.IsFinite(pair.Second - pair.First))))
            throw new InputException("The bounds do not make a box.",
                "Give each variable a finite lower bound below a finite upper one; fix a variable with an equality.");
        return new LinearConstraints(low, high, []);
    }

    /// <summary>These constraints and Σ coefficients[j] · x[j] = value.</summary>
    public LinearConstraints WithEquality(IEnumerable<double> coefficients, double value) => With([.. coefficients], value, equal: true);

    /// <summary>These constraints and Σ coefficients[j] · x[j] ≤ bound.</summary>
    public LinearConstraints WithInequality(IEnumerable<double> coefficients, double bound) => With([.. coefficients], bound, equal: false);

    /// <summary>The same set in the variables x − lower, followed by a slack for each upper bound and each inequality.</summary>
    internal Polytope ToPolytope()
    {
        int n = Lower.Length;
        double[] widths = Vectors.Plus(Upper, -1, Lower);
        List<(int, int, double)> entries = [.. Enumerable.Range(0, 2 * n).Select(j => (j % n, j, 1.0))];
        List<double> right = [.. widths], upperBounds = [.. widths, .. widths];
        foreach ((double[] terms, double bound, bool equal) in _rows)
        {
            int row = right.Count;
            entries.AddRange(terms.Select((term, j) => (row, j, term)));
            right.Add(bound - Vectors.Dot(terms, Lower));
            if (equal)
                continue;
            entries.Add((row, upperBounds.Count, 1));
            upperBounds.Add(right[row] - terms.Select((term, j) => Math.Min(term, 0) * widths[j]).Sum());
        }
        return new Polytope(new SparseMatrix(right.Count, upperBounds.Count, entries), [.. right], [.. upperBounds]);
    }

    private LinearConstraints With(double[] terms, double bound, bool equal) => terms.Length == Lower.Length && terms.Append(bound).All(double.IsFinite)
        ? new LinearConstraints(Lower, Upper, [.. _rows, (terms, bound, equal)])
        : throw new InputException(Text.Of($"A constraint is not {Lower.Length} finite coefficients and a finite bound."),
            "Give one coefficient for each variable.");
}
