using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The delays of a reversible chain and their exact derivatives, from selected inversion of the sparse Laplacian grounded at site 0.
/// The gradient needs G·diag(q)·G on the links, which is minus the change of G along diag(q); running the same code on dual numbers
/// gives that, and nesting them gives Hessian products.
/// </summary>
internal sealed class SparseFlowCosts : ISparseCostModel
{
    private readonly FlowFormulation _flows;
    private readonly SparsePattern _pattern;
    private readonly int[] _slots;
    private readonly SparseFactors<Real> _plain;
    private readonly SparseFactors<Dual<Real>> _once;
    private readonly SparseFactors<Dual<Dual<Real>>> _twice;
    private double[] _x = [], _shares = [], _potential = [], _resistance = [];
    private double _ground;

    public SparseFlowCosts(FlowFormulation flows)
    {
        _flows = flows;
        _pattern = new SparsePattern(flows.Sites, flows.All.Select(flow => (flow.A, flow.B)), Limits.RequireWork);
        _slots = [.. flows.All.Select(flow => _pattern.Slot(flow.A, flow.B))];
        (_plain, _once, _twice) = (new(_pattern), new(_pattern), new(_pattern));
    }

    public int Outcomes => _flows.Sites;

    public int Variables => _slots.Length;

    /// <summary>The multiplications in one factorisation.</summary>
    public double Work => _pattern.Work;

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        _x = x[..Variables].ToArray();
        (_shares, _ground) = (_flows.TimeShares(_x), _x.Max());
        Real[] inverse = Invert(_plain, [], [], (value, _, _) => new Real(value));
        _potential = Solve(_shares);
        _resistance = Vectors.Of(Variables, e => Across(inverse, e).Value);
        double common = Vectors.Dot(_shares, _potential) + _flows.Remainder(_x) - _flows.Offset;
        double[] delays = Vectors.Of(Outcomes, site => common - 2 * _potential[site] + inverse[_pattern.Rank[site]].Value);
        return delays.All(double.IsFinite) ? delays : null;
    }

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction)
    {
        Dual<Real>[] inverse = Invert(_once, direction, [], (value, along, _) => Pair(value, along));
        double[] change = _flows.TimeShares(direction);
        double common = Vectors.Dot(change, _potential) + _flows.Remainder(direction);
        ToPotentialChange(change, direction, _potential);
        common += Vectors.Dot(_shares, change);
        return Vectors.Of(Outcomes, site => common - 2 * change[site] + inverse[_pattern.Rank[site]].Slope.Value);
    }

    public double[] Gradient(ReadOnlySpan<double> weights)
    {
        (double total, double[] sum, double[] squares) = Moments(weights);
        double[] gradient = new double[Variables];
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, double time, double remainder) = _flows.All[e];
            gradient[e] = 2 * time * (sum[a] + sum[b]) - squares[e] + total * remainder;
        }
        gradient[0] += 2 * Vectors.Dot(_flows.FirstColumn, sum);
        return gradient;
    }

    public double[] HessianTimes(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction)
    {
        Dual<Dual<Real>>[] inverse = Invert(_twice, direction, weights, (value, along, push) => new(Pair(value, along), Pair(push, 0)));
        double total = Vectors.Sum(weights);
        double[] g = _potential, p = Solve(weights), bend = new double[Variables];
        double[] dg = _flows.TimeShares(direction), dp = new double[Outcomes];
        ToPotentialChange(dg, direction, g);
        ToPotentialChange(dp, direction, p);
        double[] dSum = Vectors.Of(Outcomes, site => total * dg[site] - dp[site]);
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, double time, _) = _flows.All[e];
            double dSquares = 2 * (g[a] - g[b]) * (dSum[a] - dSum[b]) - 2 * (dg[a] - dg[b]) * (p[a] - p[b]) - Across(inverse, e).Slope.Slope.Value;
            bend[e] = 2 * time * (dSum[a] + dSum[b]) - dSquares;
        }
        bend[0] += 2 * Vectors.Dot(_flows.FirstColumn, dSum);
        return bend;
    }

    // The Hessian's diagonal through the Laplacian, which is all of it on a tree, and a rough term for the time shares.
    public double[] HessianDiagonal(ReadOnlySpan<double> weights)
    {
        (double total, _, double[] squares) = Moments(weights);
        double size = total * Vectors.Dot(_shares, _potential), first = Vectors.Sum(_flows.FirstColumn);
        return Vectors.Of(Variables, e => 2 * Math.Max(_resistance[e] * squares[e], 0) + 2 * size * Math.Pow(2 * _flows.All[e].Time + (e == 0 ? first : 0), 2));
    }

    private static Dual<Real> Pair(double value, double slope) => new(new Real(value), new Real(slope));

    // Σq, Σ qᵢhᵢ, and for each variable Σ qᵢ(bᵀhᵢ)², where hᵢ = G(t − eᵢ).
    private (double Total, double[] Sum, double[] Squares) Moments(ReadOnlySpan<double> weights)
    {
        Dual<Real>[] inverse = Invert(_once, [], weights, (value, _, push) => Pair(value, push));
        double total = Vectors.Sum(weights);
        double[] g = _potential, p = Solve(weights), squares = new double[Variables];
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, _, _) = _flows.All[e];
            squares[e] = (g[a] - g[b]) * (total * (g[a] - g[b]) - 2 * (p[a] - p[b])) - Across(inverse, e).Slope.Value;
        }
        return (total, Vectors.Of(Outcomes, site => total * g[site] - p[site]), squares);
    }

    // Turns a change of the right-hand side into the change of its potential, while the flows move along a direction.
    private void ToPotentialChange(double[] right, ReadOnlySpan<double> direction, double[] potential)
    {
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, _, _) = _flows.All[e];
            double current = direction[e] * (potential[a] - potential[b]);
            right[a] -= current;
            right[b] += current;
        }
        _plain.SolveInPlace(Real.View(right));
    }

    // An entry is made from its value, its change along the direction, and its change as the weights push on the diagonal.
    private T[] Invert<T>(SparseFactors<T> factors, ReadOnlySpan<double> direction, ReadOnlySpan<double> weights, Func<double, double, double, T> entry)
        where T : unmanaged, IScalar<T>
    {
        T[] entries = factors.Entries;
        Array.Clear(entries);
        for (int e = 0; e < Variables; e++)
        {
            if (_slots[e] >= Outcomes)
                entries[_slots[e]] = entries[_pattern.Mirror(_slots[e])] = entry(-_x[e], direction.IsEmpty ? 0 : -direction[e], 0);
        }
        for (int site = 0; site < weights.Length; site++)
            entries[_pattern.Rank[site]] = entry(0, 0, weights[site]);
        entries[_pattern.Rank[0]] += T.From(_ground);
        factors.FactorFromRowSums();
        return factors.SelectedInverse();
    }

    // bᵀMb for a variable's incidence b.
    private T Across<T>(T[] matrix, int e) where T : struct, IScalar<T> =>
        matrix[_pattern.Rank[_flows.All[e].A]] + matrix[_pattern.Rank[_flows.All[e].B]] - 2.0 * matrix[_slots[e]];

    private double[] Solve(ReadOnlySpan<double> right)
    {
        double[] solution = right.ToArray();
        _plain.SolveInPlace(Real.View(solution));
        return solution;
    }
}
