using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The delays of a reversible chain with their exact first and second derivatives, all from one dense inversion.
/// The times to reach site i are hᵢ = G(t − eᵢ), and every derivative is built from them.
/// </summary>
internal sealed class DenseFlowCosts(FlowFormulation flows, ComputeThreadPool pool) : IDenseCostModel
{
    // A task's share of a sweep: enough to repay handing it to another thread. Rows that are worked out entry by entry
    // take longer than rows that are copied or summed.
    private const int FormulaRowsPerTask = 32;
    private const int RowsPerTask = 64;
    private const double WorkPerEntry = 8;

    private readonly FlowVariable[] _variables = flows.Variables;
    private readonly DenseMatrix _inverse = new(flows.Sites, flows.Sites);
    private readonly DenseMatrix _scratch = new(flows.Sites, flows.Sites);
    private readonly DenseMatrix _scatter = new(flows.Sites, flows.Sites);
    private readonly DenseMatrix _jacobian = new(flows.Sites, flows.Variables.Length);

    // Gt, for the time shares t.
    private double[] _potential = [];
    private bool _differentiated;

    public int Outcomes => flows.Sites;

    public int Variables => _variables.Length;

    private ComputeThreadPool SizedPool => pool.SizedFor(WorkPerEntry * Outcomes * Variables);

    private DenseMatrix Jacobian
    {
        get
        {
            if (!_differentiated)
                SizedPool.RangesWithAffinity(Outcomes, FormulaRowsPerTask, JacobianRows);
            _differentiated = true;
            return _jacobian;
        }
    }

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        // Adding a constant to every entry makes the Laplacian definite and changes no delay.
        double level = Outcomes == 1 ? 1 : Vectors.Sum(x[..Variables]) / Outcomes / Outcomes;
        SizedPool.RangesWithAffinity(Outcomes, RowsPerTask, (start, end) =>
        {
            for (int site = start; site < end; site++)
                _inverse.Row(site)[site..].Fill(level);
        });
        for (int e = 0; e < Variables; e++)
        {
            (int a, int b, _, _) = _variables[e];
            if (a == b)
                continue;
            _inverse[a, a] += x[e];
            _inverse[b, b] += x[e];
            _inverse[a, b] -= x[e];
        }
        Cholesky cholesky = new(pool);
        _differentiated = false;
        if (!cholesky.Factor(_inverse))
            return null;
        cholesky.Invert(_inverse, _scratch);
        double[] shares = flows.TimeShares(x);
        _potential = InverseTimes(shares);
        double common = Vectors.Dot(shares, _potential) + flows.ResidualTime(x) - flows.HalfStep;
        double[] delays = Vectors.Of(Outcomes, site => common - 2 * _potential[site] + _inverse[site, site]);
        return flows.WithSiteTerms(delays, x);
    }

    public double[] Gradient(ReadOnlySpan<double> weights) => Jacobian.TransposeTimes([.. weights], pool);

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction) =>
        Multiply(Jacobian, direction[..Variables].ToArray());

    public void WriteJacobian(DenseMatrix rows)
    {
        DenseMatrix jacobian = Jacobian;
        SizedPool.RangesWithAffinity(Outcomes, RowsPerTask, (start, end) =>
        {
            for (int site = start; site < end; site++)
                jacobian.Row(site).CopyTo(rows.Row(site));
        });
    }

    // Let h be the weighted mean of the hᵢ, K their weighted scatter, and u = T − (bᵀh)b for a variable with incidence
    // b and time column T. The entry for two variables is 2 (Σweights · uᵀGu' + bᵀGb' · bᵀKb').
    public void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper)
    {
        double total = Vectors.Sum(weights);
        double[] q = weights.ToArray();
        double[] centre = InverseTimes(Vectors.Of(Outcomes, site => total > 0 ? q[site] / total : 0));
        SizedPool.RangesWithAffinity(Outcomes, RowsPerTask, (start, end) =>
        {
            for (int site = start; site < end; site++)
            {
                Vectors.ScaledDifference(_scratch.Row(site), Math.Sqrt(q[site]), _inverse.Row(site), centre);
                _scatter.Row(site).Clear();
            }
        });
        new MatrixMultiplier(pool, MicroKernel.Widest).AddGram(_scatter, 1, _scratch);
        _scatter.MirrorUpper(pool);
        double[] mean = Vectors.Plus(_potential, -1, centre);
        double[] drops = Vectors.Of(Variables, e => mean[_variables[e].A] - mean[_variables[e].B]);
        double[] first = InverseTimes(flows.FirstColumn);
        SizedPool.Ranges(Variables, FormulaRowsPerTask, (start, end) =>
            HessianRows(upper, start, end, total, drops, first));
        flows.Misses?.AddHessian(weights, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HessianRows(DenseMatrix upper, int start, int end, double total, double[] drops, double[] first)
    {
        FlowVariable[] variables = _variables;
        double[] gu = new double[Outcomes];
        double[] gb = new double[Outcomes];
        double[] kb = new double[Outcomes];
        for (int e = start; e < end; e++)
        {
            (int a, int b, double time, _) = variables[e];
            Vectors.ScaledDifference(gb, 1, _inverse.Row(a), _inverse.Row(b));
            Vectors.ScaledDifference(kb, 1, _scatter.Row(a), _scatter.Row(b));
            Array.Clear(gu);
            Vectors.AddScaled(gu, time - drops[e], _inverse.Row(a));
            Vectors.AddScaled(gu, time + drops[e], _inverse.Row(b));
            if (e == 0)
                Vectors.AddScaled(gu, 1, first);
            Span<double> row = upper.Row(e);
            for (int f = e; f < variables.Length; f++)
            {
                (int c, int d, double otherTime, _) = variables[f];
                double meanTerm = otherTime * (gu[c] + gu[d]) - drops[f] * (gu[c] - gu[d]);
                double scatterTerm = (gb[c] - gb[d]) * (kb[c] - kb[d]);
                row[f] = 2 * (total * meanTerm + scatterTerm);
            }
            if (e == 0)
                row[0] += 2 * total * Vectors.Dot(flows.FirstColumn, gu);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JacobianRows(int start, int end)
    {
        FlowVariable[] variables = _variables;
        double[] h = new double[Outcomes];
        for (int site = start; site < end; site++)
        {
            Vectors.ScaledDifference(h, 1, _potential, _inverse.Row(site));
            Span<double> row = _jacobian.Row(site);
            for (int e = 0; e < variables.Length; e++)
            {
                (int a, int b, double time, double residualTime) = variables[e];
                row[e] = 2 * time * (h[a] + h[b]) - (h[a] - h[b]) * (h[a] - h[b]) + residualTime;
            }
            row[0] += 2 * Vectors.Dot(flows.FirstColumn, h);
            flows.Misses?.AddJacobianRow(site, row);
        }
    }

    private double[] InverseTimes(double[] vector) => Multiply(_inverse, vector);

    private double[] Multiply(DenseMatrix matrix, double[] vector)
    {
        double[] product = new double[Outcomes];
        SizedPool.RangesWithAffinity(Outcomes, RowsPerTask, (start, end) =>
        {
            for (int site = start; site < end; site++)
                product[site] = Vectors.Dot(vector, matrix.Row(site));
        });
        return product;
    }
}
