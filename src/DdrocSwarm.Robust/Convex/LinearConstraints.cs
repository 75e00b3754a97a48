using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The decisions allowed: a finite box, cut by linear equalities and inequalities.</summary>
public sealed class LinearConstraints
{
    private readonly Row[] _rows;

    private LinearConstraints(double[] lower, double[] upper, Row[] rows)
    {
        Lower = lower;
        Upper = upper;
        _rows = rows;
    }

    internal double[] Lower { get; }

    internal double[] Upper { get; }

    /// <summary>The box lower ≤ x ≤ upper. It must be finite, because the lower bound is proved over it.</summary>
    public static LinearConstraints FromBounds(IEnumerable<double> lower, IEnumerable<double> upper)
    {
        double[] low = [.. lower];
        double[] high = [.. upper];
        double[] widths = [.. high.Zip(low, (top, bottom) => top - bottom)];
        if (low.Length == 0 || low.Length != high.Length || !widths.All(width => width > 0 && double.IsFinite(width)))
        {
            throw new InputException(
                "The bounds do not make a box.",
                "Give each variable a finite lower bound below a finite upper one; fix a variable with an equality.");
        }
        return new LinearConstraints(low, high, []);
    }

    /// <summary>These constraints and Σ coefficients[j] · x[j] = value.</summary>
    public LinearConstraints WithEquality(IEnumerable<double> coefficients, double value) =>
        With(new Row([.. coefficients], value, IsEquality: true));

    /// <summary>These constraints and Σ coefficients[j] · x[j] ≤ bound.</summary>
    public LinearConstraints WithInequality(IEnumerable<double> coefficients, double bound) =>
        With(new Row([.. coefficients], bound, IsEquality: false));

    /// <summary>The same set in the variables x − lower, then a slack for each upper bound and inequality.</summary>
    internal Polytope ToPolytope()
    {
        int n = Lower.Length;
        double[] widths = Vectors.Plus(Upper, -1, Lower);
        List<(int, int, double)> entries = [.. Enumerable.Range(0, 2 * n).Select(j => (j % n, j, 1.0))];
        List<double> right = [.. widths];
        List<double> upperBounds = [.. widths, .. widths];
        foreach ((double[] terms, double bound, bool isEquality) in _rows)
        {
            int row = right.Count;
            entries.AddRange(terms.Select((term, j) => (row, j, term)));
            right.Add(bound - Vectors.Dot(terms, Lower));
            if (isEquality)
                continue;
            entries.Add((row, upperBounds.Count, 1));
            upperBounds.Add(right[row] - terms.Select((term, j) => Math.Min(term, 0) * widths[j]).Sum());
        }
        SparseMatrix matrix = new(right.Count, upperBounds.Count, entries);
        return new Polytope(matrix, [.. right], [.. upperBounds]);
    }

    private LinearConstraints With(Row row)
    {
        if (row.Terms.Length == Lower.Length && row.Terms.All(double.IsFinite) && double.IsFinite(row.Bound))
            return new LinearConstraints(Lower, Upper, [.. _rows, row]);
        throw new InputException(
            Text.Of($"A constraint is not {Lower.Length} finite coefficients and a finite bound."),
            "Give one coefficient for each variable.");
    }

    private sealed record Row(double[] Terms, double Bound, bool IsEquality);
}
