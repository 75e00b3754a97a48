using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// For each site, the highest delay that quadratic functions can prove of a robot that makes each move at a given rate.
/// As a maximum of linear functions it is convex in the rates.
/// </summary>
internal sealed class RelaxedDelays : IDenseCostModel
{
    // The rough arithmetic of fitting one site's functions, for each move.
    private const double WorkPerMove = 500;

    private readonly MoveGraph _graph;
    private readonly ComputeThreadPool _pool;

    // A site on which no incident can fall has no branches.
    private readonly BranchRelaxation[][] _branches;
    private readonly DenseMatrix _charges;
    private readonly DenseMatrix _hessianFactor;

    public RelaxedDelays(MoveGraph graph, Ball ball, ComputeThreadPool pool)
    {
        _graph = graph;
        _pool = pool.SizedFor(WorkPerMove * Outcomes * Variables);
        _branches = _pool.Map(Outcomes, BranchesAround);
        _charges = new DenseMatrix(Outcomes, Variables);
        int parameters = _branches.Sum(branches => branches.Sum(branch => branch.ParameterCount));
        _hessianFactor = new DenseMatrix(parameters, Variables);

        BranchRelaxation[] BranchesAround(int site) =>
            ball.CanOccur(site) ? [.. Branch.Around(graph, site).Select(branch => new BranchRelaxation(branch))] : [];
    }

    public int Outcomes => _graph.Sites;

    public int Variables => _graph.Moves.Length;

    /// <summary>The width of the smoothing from the next move on. The delays are low by a few widths.</summary>
    public double Width { get; set; }

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        double[] rates = x.ToArray();
        double[] delays = _pool.Map(Outcomes, site => Fit(site, rates));
        for (int e = 0; e < Variables; e++)
        {
            // A stay is a round trip that belongs to no branch.
            (int from, int to, double time) = _graph.Moves[e];
            if (from != to)
                continue;
            _charges[from, e] = Quadratic.HalfSquare.At(time);
            delays[from] += rates[e] * _charges[from, e];
        }
        return delays.All(double.IsFinite) ? delays : null;
    }

    public double[] Gradient(ReadOnlySpan<double> weights) => _charges.TransposeTimes(weights);

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction)
    {
        double[] slopes = new double[Outcomes];
        for (int site = 0; site < Outcomes; site++)
            slopes[site] = Vectors.Dot(_charges.Row(site), direction);
        return slopes;
    }

    public void WriteJacobian(DenseMatrix rows)
    {
        for (int site = 0; site < Outcomes; site++)
            _charges.Row(site).CopyTo(rows.Row(site));
    }

    public void WriteHessian(ReadOnlySpan<double> weights, DenseMatrix upper)
    {
        _hessianFactor.Clear();
        int row = 0;
        for (int site = 0; site < Outcomes; site++)
        {
            foreach (BranchRelaxation branch in _branches[site])
            {
                DenseMatrix rows = _hessianFactor.Submatrix(row, 0, branch.ParameterCount, Variables);
                branch.WriteHessianFactor(weights[site], rows);
                row += branch.ParameterCount;
            }
        }
        upper.Clear();
        new MatrixMultiplier(_pool, MicroKernel.Widest).AddGram(upper, 1, _hessianFactor);
    }

    /// <summary>For each target, the function at each site, as <see cref="BoundProof"/> takes them.</summary>
    public Quadratic[][] Functions() => _pool.Map(Outcomes, FunctionsFor);

    private double Fit(int site, double[] rates)
    {
        double delay = 0;
        foreach (BranchRelaxation branch in _branches[site])
        {
            delay += branch.Maximise(rates, Width);
            branch.WriteCharges(_charges.Row(site));
        }
        return delay;
    }

    private Quadratic[] FunctionsFor(int target)
    {
        Quadratic[] functions = new Quadratic[Outcomes];
        foreach (BranchRelaxation branch in _branches[target])
            branch.WriteFunctions(functions);

        // Along a shortest path the slope rises just as fast as it may. Rounding must not take it past that, or the
        // move's charge would be −∞.
        bool changed = true;
        while (changed)
        {
            changed = false;
            foreach ((int from, int to, double time) in _graph.Moves)
            {
                double highest = functions[from].SlopeAt(time);
                if (from != target && to != target && functions[to].Slope > highest)
                {
                    functions[to] = functions[to] with { Slope = highest };
                    changed = true;
                }
            }
        }
        return functions;
    }
}
