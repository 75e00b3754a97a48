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
    private readonly FlowVariable[] _flows = flows.All;
    private readonly DenseMatrix _inverse = new(flows.Sites, flows.Sites), _scratch = new(flows.Sites, flows.Sites), _spread = new(flows.Sites, flows.Sites);
    private readonly DenseMatrix _jacobian = new(flows.Sites, flows.All.Length);
    private double[] _potential = [];
    private bool _differentiated;

    public int Outcomes => flows.Sites;

    public int Variables => _flows.Length;

    private ComputeThreadPool Sweeper => pool.SizedFor(8.0 * Outcomes * Variables);

    private DenseMatrix Jacobian
    {
        get
        {
            if (!_differentiated)
                Sweeper.Ranges(Outcomes, 32, JacobianRows);
            _differentiated = true;
            return _jacobian;
        }
    }

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        // Adding a constant to every entry makes the Laplacian definite and changes no delay.
        double level = Outcomes == 1 ? 1 : Vectors.Sum(x[..Variables]) / Outcomes / Outcomes;
        for (int site = 0; site < Outcomes; site++)
            _inverse.Row(site)[site..].Fill(level);
        for (int e = 0; e < Variables; e++)
        {
            if (_flows[e] is (int a, int b, _, _) && a != b)
                (_inverse[a, a], _inverse[b, b], _inverse[a, b]) = (_inverse[a, a] + x[e], _inverse[b, b] + x[e], _inverse[a, b] - x[e]);
        }
        Cholesky cholesky = new(pool);
        _differentiated = false;
        if (!cholesky.Factor(_inverse))
            return null;
        cholesky.Invert(_inverse, _scratch);
        double[] shares = flows.TimeShares(x);
        _potential = Apply(shares);
        double common = Vectors.Dot(shares, _potential) + flows.Remainder(x) - flows.Offset;
        return Vectors.Of(Outcomes, site => common - 2 * _potential[site] + _inverse[site, site]);
    }

    public double[] Gradient(ReadOnlySpan<double> weights)
    {
        double[] gradient = new double[Variables], all = weights.ToArray();
        DenseMatrix jacobian = Jacobian;
        Sweeper.Ranges(Variables, 512, (start, end) =>
        {
            for (int site = 0; site < all.Length; site++)
                Vectors.AddScaled(gradient.AsSpan(start..end), all[site], jacobian.Row(site)[start..]);
        });
        return gradient;
    }

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction) => Multiply(Jacobian, direction[..Variables].ToArray());

    public void WriteJacobian(DenseMatrix rows)
    {
        DenseMatrix jacobian = Jacobian;
        Sweeper.Ranges(Outcomes, 64, (start, end) =>
        {
            for (int site = start; site < end; site++)
                jacobian.Row(site).CopyTo(rows.Row(site));
        });
    }

    // With h the weighted mean of the hᵢ, K their weighted scatter, and u = T − (bᵀh)b for a variable with incidence b and time column T,
    // the entry for two variables is 2 (Σweights · uᵀGu' + bᵀGb' · bᵀKb').
    public void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper)
    {
        double total = Vectors.Sum(weights);
        double[] all = weights.ToArray(), centre = Apply(Vectors.Of(Outcomes, site => total > 0 ? all[site] / total : 0));
        Sweeper.Ranges(Outcomes, 64, (start, end) =>
        {
            for (int site = start; site < end; site++)
            {
                Vectors.ScaledDifference(_scratch.Row(site), Math.Sqrt(all[site]), _inverse.Row(site), centre);
                _spread.Row(site).Clear();
            }
        });
        new MatrixMultiplier(pool, MicroKernel.Widest).AddGram(_spread, 1, _scratch);
        _spread.MirrorUpper(pool);
        double[] mean = Vectors.Plus(_potential, -1, centre), drops = Vectors.Of(Variables, e => mean[_flows[e].A] - mean[_flows[e].B]);
        double[] first = Apply(flows.FirstColumn);
        Sweeper.Ranges(Variables, 32, (start, end) => HessianRows(upper, start, end, total, drops, first));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HessianRows(DenseMatrix upper, int start, int end, double total, double[] drops, double[] first)
    {
        FlowVariable[] all = _flows;
        double[] gu = new double[Outcomes], gb = new double[Outcomes], kb = new double[Outcomes];
        for (int e = start; e < end; e++)
        {
            (int a, int b, double time, _) = all[e];
            Vectors.ScaledDifference(gb, 1, _inverse.Row(a), _inverse.Row(b));
            Vectors.ScaledDifference(kb, 1, _spread.Row(a), _spread.Row(b));
            Array.Clear(gu);
            Vectors.AddScaled(gu, time - drops[e], _inverse.Row(a));
            Vectors.AddScaled(gu, time + drops[e], _inverse.Row(b));
            if (e == 0)
                Vectors.AddScaled(gu, 1, first);
            Span<double> row = upper.Row(e);
            for (int f = e; f < all.Length; f++)
            {
                (int c, int d, double other, _) = all[f];
                row[f] = 2 * (total * (other * (gu[c] + gu[d]) - drops[f] * (gu[c] - gu[d])) + (gb[c] - gb[d]) * (kb[c] - kb[d]));
            }
            if (e == 0)
                row[0] += 2 * total * Vectors.Dot(flows.FirstColumn, gu);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JacobianRows(int start, int end)
    {
        FlowVariable[] all = _flows;
        double[] h = new double[Outcomes];
        for (int site = start; site < end; site++)
        {
            Vectors.ScaledDifference(h, 1, _potential, _inverse.Row(site));
            Span<double> row = _jacobian.Row(site);
            for (int e = 0; e < all.Length; e++)
            {
                (int a, int b, double time, double remainder) = all[e];
                row[e] = 2 * time * (h[a] + h[b]) - (h[a] - h[b]) * (h[a] - h[b]) + remainder;
            }
            row[0] += 2 * Vectors.Dot(flows.FirstColumn, h);
        }
    }

    private double[] Apply(double[] vector) => Multiply(_inverse, vector);

    private double[] Multiply(DenseMatrix matrix, double[] vector)
    {
        double[] product = new double[Outcomes];
        Sweeper.Ranges(Outcomes, 64, (start, end) =>
        {
            for (int site = start; site < end; site++)
                product[site] = Vectors.Dot(vector, matrix.Row(site));
        });
        return product;
    }
}
