using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The delays of a reversible chain and their exact derivatives, from selected inversion of the sparse Laplacian
/// grounded at site 0. The gradient needs G·diag(q)·G on the links, which is minus the change of G along diag(q).
/// Running the same code on dual numbers gives that, and nesting them gives Hessian products.
/// </summary>
internal sealed class SparseFlowCosts : ISparseCostModel
{
    private readonly FlowFormulation _flows;
    private readonly SparsePattern _pattern;
    private readonly int[] _slots;
    private readonly SparseFactors<Real> _factors;
    private readonly SparseFactors<Dual<Real>> _firstOrder;
    private readonly SparseFactors<Dual<Dual<Real>>> _secondOrder;
    private double[] _x = [];
    private double[] _shares = [];
    private double[] _potential = [];
    private double[] _resistance = [];
    private double _ground;

    public SparseFlowCosts(FlowFormulation flows)
    {
        _flows = flows;
        var ends = flows.Variables.Select(flow => (flow.A, flow.B));
        _pattern = new SparsePattern(flows.Sites, ends, Limits.RequireWork);
        _slots = [.. flows.Variables.Select(flow => _pattern.Slot(flow.A, flow.B))];
        // The three factors below hold one, two and four numbers in each slot.
        Limits.RequireMemory((1.0 + 2 + 4) * sizeof(double) * _pattern.Slots, "a reversible patrol");
        _factors = new SparseFactors<Real>(_pattern);
        _firstOrder = new SparseFactors<Dual<Real>>(_pattern);
        _secondOrder = new SparseFactors<Dual<Dual<Real>>>(_pattern);
    }

    public int Outcomes => _flows.Sites;

    public int Variables => _slots.Length;

    /// <summary>The multiplications in one factorisation.</summary>
    public double Work => _pattern.Work;

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        _x = x[..Variables].ToArray();
        _shares = _flows.TimeShares(_x);
        _ground = _x.Max();
        Real[] inverse = Invert(_factors, [], [], (value, _, _) => new Real(value));
        _potential = Solve(_shares);
        _resistance = Vectors.Of(Variables, e => Across(inverse, e).Value);
        double common = Vectors.Dot(_shares, _potential) + _flows.ResidualTime(_x) - _flows.HalfStep;
        double[] delays = Vectors.Of(
            Outcomes, site => common - 2 * _potential[site] + inverse[_pattern.Rank[site]].Value);
        return _flows.WithSiteTerms(delays, _x).All(double.IsFinite) ? delays : null;
    }

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction)
    {
        Dual<Real>[] inverse = Invert(_firstOrder, direction, [], (value, along, _) => Pair(value, along));
        double[] change = _flows.TimeShares(direction);
        double common = Vectors.Dot(change, _potential) + _flows.ResidualTime(direction);
        ToPotentialChange(change, direction, _potential);
        common += Vectors.Dot(_shares, change);
        double[] derivatives = Vectors.Of(
            Outcomes, site => common - 2 * change[site] + inverse[_pattern.Rank[site]].Slope.Value);
        _flows.Misses?.AddDirectionalDerivatives(direction, derivatives);
        return derivatives;
    }

    public double[] Gradient(ReadOnlySpan<double> weights)
    {
        (double total, double[] sum, double[] squares) = Moments(weights);
        double[] gradient = new double[Variables];
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, double time, double residualTime) = _flows.Variables[e];
            gradient[e] = 2 * time * (sum[a] + sum[b]) - squares[e] + total * residualTime;
        }
        gradient[0] += 2 * Vectors.Dot(_flows.FirstColumn, sum);
        _flows.Misses?.AddGradient(weights, gradient);
        return gradient;
    }

    public double[] HessianTimes(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction)
    {
        Dual<Dual<Real>>[] inverse = Invert(
            _secondOrder, direction, weights, (value, along, push) => new(Pair(value, along), Pair(push, 0)));
        double total = Vectors.Sum(weights);
        double[] g = _potential;
        double[] p = Solve(weights);
        double[] dg = _flows.TimeShares(direction);
        double[] dp = new double[Outcomes];
        ToPotentialChange(dg, direction, g);
        ToPotentialChange(dp, direction, p);
        double[] dSum = Vectors.Of(Outcomes, site => total * dg[site] - dp[site]);
        double[] product = new double[Variables];
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, double time, _) = _flows.Variables[e];
            double potentialTerms = 2 * (g[a] - g[b]) * (dSum[a] - dSum[b]) - 2 * (dg[a] - dg[b]) * (p[a] - p[b]);
            double dSquares = potentialTerms - Across(inverse, e).Slope.Slope.Value;
            product[e] = 2 * time * (dSum[a] + dSum[b]) - dSquares;
        }
        product[0] += 2 * Vectors.Dot(_flows.FirstColumn, dSum);
        _flows.Misses?.AddHessianTimes(weights, direction, product);
        return product;
    }

    // The Hessian's diagonal through the Laplacian, which is all of it on a tree, and a rough term for the time shares.
    public double[] HessianDiagonal(ReadOnlySpan<double> weights)
    {
        (double total, _, double[] squares) = Moments(weights);
        double size = total * Vectors.Dot(_shares, _potential);
        double firstTime = Vectors.Sum(_flows.FirstColumn);
        double[] diagonal = Vectors.Of(Variables, e =>
        {
            double time = 2 * _flows.Variables[e].Time + (e == 0 ? firstTime : 0);
            return 2 * Math.Max(_resistance[e] * squares[e], 0) + 2 * size * Math.Pow(time, 2);
        });
        _flows.Misses?.AddHessianDiagonal(weights, diagonal);
        return diagonal;
    }

    private static Dual<Real> Pair(double value, double slope) => new(new Real(value), new Real(slope));

    // Σq, Σ qᵢhᵢ, and for each variable Σ qᵢ(bᵀhᵢ)², where hᵢ = G(t − eᵢ).
    private (double Total, double[] Sum, double[] Squares) Moments(ReadOnlySpan<double> weights)
    {
        Dual<Real>[] inverse = Invert(_firstOrder, [], weights, (value, _, push) => Pair(value, push));
        double total = Vectors.Sum(weights);
        double[] g = _potential;
        double[] p = Solve(weights);
        double[] squares = new double[Variables];
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, _, _) = _flows.Variables[e];
            double drop = g[a] - g[b];
            squares[e] = drop * (total * drop - 2 * (p[a] - p[b])) - Across(inverse, e).Slope.Value;
        }
        return (total, Vectors.Of(Outcomes, site => total * g[site] - p[site]), squares);
    }

    // Turns a change of the right-hand side into the change of its potential, while the flows move along a direction.
    private void ToPotentialChange(double[] right, ReadOnlySpan<double> direction, double[] potential)
    {
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, _, _) = _flows.Variables[e];
            double current = direction[e] * (potential[a] - potential[b]);
            right[a] -= current;
            right[b] += current;
        }
        _factors.SolveInPlace(Real.View(right));
    }

    // An entry is made from its value, its change along the direction, and its change as the weights push on the
    // diagonal.
    private T[] Invert<T>(
        SparseFactors<T> factors,
        ReadOnlySpan<double> direction,
        ReadOnlySpan<double> weights,
        Func<double, double, double, T> entry)
        where T : unmanaged, IScalar<T>
    {
        T[] entries = factors.Entries;
        Array.Clear(entries);
        for (int e = 0; e < Variables; e++)
        {
            bool isDiagonal = _slots[e] < Outcomes;
            if (isDiagonal)
                continue;
            T value = entry(-_x[e], direction.IsEmpty ? 0 : -direction[e], 0);
            entries[_slots[e]] = value;
            entries[_pattern.Mirror(_slots[e])] = value;
        }
        for (int site = 0; site < weights.Length; site++)
            entries[_pattern.Rank[site]] = entry(0, 0, weights[site]);
        entries[_pattern.Rank[0]] += T.From(_ground);
        factors.FactorFromRowSums();
        return factors.SelectedInverse();
    }

    // bᵀMb for a variable's incidence b.
    private T Across<T>(T[] matrix, int e) where T : struct, IScalar<T>
    {
        (int a, int b, _, _) = _flows.Variables[e];
        return matrix[_pattern.Rank[a]] + matrix[_pattern.Rank[b]] - 2.0 * matrix[_slots[e]];
    }

    private double[] Solve(ReadOnlySpan<double> right)
    {
        double[] solution = right.ToArray();
        _factors.SolveInPlace(Real.View(solution));
        return solution;
    }
}
