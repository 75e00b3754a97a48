using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The delays of a reversible chain and their exact derivatives, from selected entries of G, the inverse of its sparse
/// Laplacian. The times to reach site i are hᵢ = G(t − eᵢ). Under weights q, the gradient needs their weighted sum,
/// and for each variable with incidence b the sum of squares Σ qᵢ(bᵀhᵢ)².
/// </summary>
internal sealed class SparseFlowCosts : ISparseCostModel
{
    private readonly FlowFormulation _flows;
    private readonly ComputeThreadPool _pool;
    private readonly GroundedLaplacian _laplacian;

    // The ends of the variables at each site: 2e for end A of variable e, and 2e + 1 for end B.
    private readonly Buckets _endsAt;

    // The time shares t and their potential Gt, at the current point.
    private double[] _shares = [];
    private double[] _potential = [];

    // The weights of the Hessian, with their sum and their potential.
    private Weighting _weighting = new([], 0, []);

    // A product with the Newton matrix follows one direction twice, so the change of Gt along the last one is kept.
    private readonly double[] _direction;
    private readonly double[] _potentialChange;
    private readonly double[] _weightPotentialChange;
    private bool _hasDirection;

    public SparseFlowCosts(FlowFormulation flows, ComputeThreadPool pool)
    {
        _flows = flows;
        _pool = pool;
        _laplacian = new GroundedLaplacian(flows.Sites, flows.Variables, pool);
        int[] ends = new int[2 * Variables];
        for (int e = 0; e < Variables; e++)
            (ends[2 * e], ends[2 * e + 1], _, _) = flows.Variables[e];
        _endsAt = new Buckets(Outcomes, ends);
        _direction = new double[Variables];
        _potentialChange = new double[Outcomes];
        _weightPotentialChange = new double[Outcomes];
    }

    public int Outcomes => _flows.Sites;

    public int Variables => _flows.Variables.Length;

    /// <summary>The multiplications in one factorisation.</summary>
    public double Work => _laplacian.Work;

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        _hasDirection = false;
        _laplacian.MoveTo(x[..Variables].ToArray());
        _shares = _flows.TimeShares(x);
        _potential = Solve(_shares);
        double common = Vectors.Dot(_shares, _potential) + _flows.ResidualTime(x) - _flows.HalfStep;
        double[] delays = _pool.Vector(Outcomes, site => common - 2 * _potential[site] + _laplacian.Current.At(site));
        return _flows.WithSiteTerms(delays, x).All(double.IsFinite) ? delays : null;
    }

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction)
    {
        Follow(direction);
        double[] slopes = GC.AllocateUninitializedArray<double>(Outcomes);
        WriteSlopes(_laplacian.AlongFlows(_direction), slopes);
        return slopes;
    }

    public double[] Gradient(ReadOnlySpan<double> weights)
    {
        Weighting q = Weigh(weights);
        double[] gradient = Squares(q);
        double[] sum = _pool.Vector(Outcomes, site => q.Total * _potential[site] - q.Potential[site]);
        _pool.Sweep(Variables, (start, end) =>
        {
            for (int e = start; e < end; e++)
            {
                (int a, int b, double time, double residualTime) = _flows.Variables[e];
                gradient[e] = 2 * time * (sum[a] + sum[b]) - gradient[e] + q.Total * residualTime;
            }
        });
        gradient[0] += 2 * Vectors.Dot(_flows.FirstColumn, sum);
        _flows.Misses?.AddGradient(weights, gradient);
        return gradient;
    }

    // The Hessian's diagonal through the Laplacian, which is all of it on a tree, and a rough term for the time shares.
    public double[] PrepareHessian(ReadOnlySpan<double> weights)
    {
        _weighting = Weigh(weights);
        double[] diagonal = Squares(_weighting);
        double size = _weighting.Total * Vectors.Dot(_shares, _potential);
        double firstTime = Vectors.Sum(_flows.FirstColumn);
        _pool.Sweep(Variables, (start, end) =>
        {
            for (int e = start; e < end; e++)
            {
                double time = 2 * _flows.Variables[e].Time + (e == 0 ? firstTime : 0);
                diagonal[e] = 2 * Math.Max(_laplacian.Current.Across(e) * diagonal[e], 0) + 2 * size * time * time;
            }
        });
        _flows.Misses?.AddHessianDiagonal(weights, diagonal);
        return diagonal;
    }

    public void WriteChanges(double[] direction, double[] weightChange, double[] gradientChange, double[]? slopes)
    {
        Follow(direction);
        double totalChange = Vectors.Sum(
            _pool.Sweep(Outcomes, (start, end) => WriteWeightSources(weightChange, start, end)));
        _laplacian.SolveInPlace(_weightPotentialChange);
        GroundedLaplacian.Inverse inverse = _laplacian.AlongBoth(_direction, _weighting.Weights, weightChange);
        _pool.Sweep(Variables, (start, end) => WriteGradientChange(inverse, totalChange, gradientChange, start, end));
        gradientChange[0] += 2 * Vectors.Sum(_pool.Sweep(Outcomes, (start, end) =>
        {
            double sum = 0;
            for (int site = start; site < end; site++)
                sum += _flows.FirstColumn[site] * SumChange(site, totalChange);
            return sum;
        }));
        _flows.Misses?.AddHessianTimes(_weighting.Weights, direction, gradientChange);
        _flows.Misses?.AddGradient(weightChange, gradientChange);
        if (slopes is not null)
            WriteSlopes(_laplacian.AlongLastFlows(), slopes);
    }

    private void WriteSlopes(GroundedLaplacian.Inverse inverseSlope, double[] slopes)
    {
        double common = Vectors.Sum(_pool.Sweep(Variables, CommonSlope))
            + 2 * _direction[0] * _pool.Dot(_flows.FirstColumn, _potential);
        _pool.Sweep(Outcomes, (start, end) =>
        {
            for (int site = start; site < end; site++)
                slopes[site] = common - 2 * _potentialChange[site] + inverseSlope.At(site);
        });
        _flows.Misses?.AddDirectionalDerivatives(_direction, slopes);
    }

    private Weighting Weigh(ReadOnlySpan<double> weights) => new([.. weights], Vectors.Sum(weights), Solve(weights));

    private double[] Solve(ReadOnlySpan<double> right)
    {
        double[] solution = right.ToArray();
        _laplacian.SolveInPlace(solution);
        return solution;
    }

    // Σ qᵢ(bᵀhᵢ)² for each variable.
    private double[] Squares(Weighting q)
    {
        GroundedLaplacian.Inverse inverse = _laplacian.AlongWeights(q.Weights);
        double[] squares = GC.AllocateUninitializedArray<double>(Variables);
        _pool.Sweep(Variables, (start, end) =>
        {
            for (int e = start; e < end; e++)
            {
                (int a, int b, _, _) = _flows.Variables[e];
                double drop = _potential[a] - _potential[b];
                squares[e] = drop * (q.Total * drop - 2 * (q.Potential[a] - q.Potential[b])) - inverse.Across(e);
            }
        });
        return squares;
    }

    // As the flows change L by dL, a potential Gr changes by G(dr − dL·Gr).
    private void Follow(ReadOnlySpan<double> direction)
    {
        if (_hasDirection && direction[..Variables].SequenceEqual(_direction))
            return;
        direction[..Variables].CopyTo(_direction);
        _pool.Sweep(Outcomes, WriteShareSources);
        _laplacian.SolveInPlace(_potentialChange);
        _hasDirection = true;
    }

    // dr − dL·Gr for the time shares.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteShareSources(int start, int end)
    {
        for (int site = start; site < end; site++)
        {
            double source = _direction[0] * _flows.FirstColumn[site];
            foreach (int own in _endsAt[site])
                source += _direction[own >> 1] * (_flows.Variables[own >> 1].Time - DropFrom(own, _potential));
            _potentialChange[site] = source;
        }
    }

    // The same for the weights. Returns the sum of their changes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WriteWeightSources(double[] weightChange, int start, int end)
    {
        double[] potential = _weighting.Potential;
        for (int site = start; site < end; site++)
        {
            double source = weightChange[site];
            foreach (int own in _endsAt[site])
                source -= _direction[own >> 1] * DropFrom(own, potential);
            _weightPotentialChange[site] = source;
        }
        return Vectors.Sum(weightChange.AsSpan(start..end));
    }

    // How far a potential falls from one end of a variable to the other.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DropFrom(int end, double[] potential)
    {
        (int a, int b, _, _) = _flows.Variables[end >> 1];
        int sign = 1 - 2 * (end & 1);
        return sign * (potential[a] - potential[b]);
    }

    // What some variables add to the slope of tᵀGt and of the residual time, which all delays share.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CommonSlope(int start, int end)
    {
        double[] g = _potential;
        double sum = 0;
        for (int e = start; e < end; e++)
        {
            (int a, int b, double time, double residualTime) = _flows.Variables[e];
            sum += _direction[e] * (2 * time * (g[a] + g[b]) - (g[a] - g[b]) * (g[a] - g[b]) + residualTime);
        }
        return sum;
    }

    // The change of Σ qᵢhᵢ at a site.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumChange(int site, double totalChange) =>
        _weighting.Total * _potentialChange[site] + totalChange * _potential[site] - _weightPotentialChange[site];

    // The product rule, applied to each term of the gradient.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteGradientChange(
        GroundedLaplacian.Inverse inverse, double totalChange, double[] change, int start, int end)
    {
        double[] g = _potential;
        double[] dg = _potentialChange;
        double[] p = _weighting.Potential;
        for (int e = start; e < end; e++)
        {
            (int a, int b, double time, double residualTime) = _flows.Variables[e];
            double atA = SumChange(a, totalChange);
            double atB = SumChange(b, totalChange);
            double drop = g[a] - g[b];
            double squaresChange = drop * (2 * (atA - atB) - totalChange * drop)
                - 2 * (dg[a] - dg[b]) * (p[a] - p[b])
                - inverse.Across(e);
            change[e] = 2 * time * (atA + atB) - squaresChange + totalChange * residualTime;
        }
    }

    /// <summary>Weights q, their sum, and Gq.</summary>
    private sealed record Weighting(double[] Weights, double Total, double[] Potential);
}
