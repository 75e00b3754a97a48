using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The sparse Laplacian of some flows, grounded at site 0, and its inverse G at the sites and across the flows.
/// G is differentiated by running the same inversion on numbers that carry their derivatives. Those are taken along a
/// direction of the flows, and along weights added to the diagonal, which change G by −G·diag(weights)·G.
/// </summary>
internal sealed class GroundedLaplacian
{
    private readonly FlowVariable[] _variables;
    private readonly int _sites;
    private readonly ComputeThreadPool _pool;

    // Each lists an entry for every site, and then one for every variable.
    private readonly SymmetricSolver _solver;
    private readonly SymmetricFactors<Jet1> _firstOrder;
    private readonly SymmetricFactors<Jet2> _secondOrder;
    private double[] _flows = [];
    private double _ground;

    public GroundedLaplacian(int sites, FlowVariable[] variables, ComputeThreadPool pool)
    {
        _variables = variables;
        _sites = sites;
        _pool = pool;
        var diagonal = Enumerable.Range(0, sites).Select(site => (site, site));
        (int, int)[] entries = [.. diagonal, .. variables.Select(flow => (flow.A, flow.B))];
        SymmetricPattern pattern = new(sites, entries, pool, Limits.RequireWork);
        Work = pattern.Work;
        double numbers = (double)entries.Length + pattern.FactorLength + pattern.KeptLength + pattern.WorkspaceLength;
        Limits.RequireMemory((Jet0.Parts + Jet1.Parts + Jet2.Parts) * sizeof(double) * numbers, "a reversible patrol");
        _solver = new SymmetricSolver(pattern, pool);
        _firstOrder = new SymmetricFactors<Jet1>(pattern, pool);
        _secondOrder = new SymmetricFactors<Jet2>(pattern, pool);
    }

    /// <summary>The multiplications in one factorisation.</summary>
    public double Work { get; }

    private int Entries => _sites + _variables.Length;

    /// <summary>Sets the flows, and inverts. The result holds until the next move.</summary>
    public Inverse<Jet0> MoveTo(double[] flows)
    {
        _flows = flows;
        _ground = flows.Max();
        _pool.Sweep(Entries, (start, end) =>
        {
            for (int k = start; k < end; k++)
                _solver.Factors[k] = new Jet0(Entry(k));
        });
        return Invert(_solver.Factors);
    }

    /// <summary>Overwrites b with Gb.</summary>
    public void SolveInPlace(double[] b) => _solver.SolveInPlace(b);

    /// <summary>G with its slope along a direction. The result holds until the next of first order.</summary>
    public Inverse<Jet1> AlongFlows(double[] direction)
    {
        _pool.Sweep(Entries, (start, end) =>
        {
            for (int k = start; k < end; k++)
                _firstOrder[k] = new Jet1(Entry(k), OffDiagonal(direction, k));
        });
        return Invert(_firstOrder);
    }

    /// <summary>G with its slope along weights. The result holds until the next of first order.</summary>
    public Inverse<Jet1> AlongWeights(double[] weights)
    {
        _pool.Sweep(Entries, (start, end) =>
        {
            for (int k = start; k < end; k++)
                _firstOrder[k] = new Jet1(Entry(k), RowSum(weights, k));
        });
        return Invert(_firstOrder);
    }

    /// <summary>G whose mixed part is how its slope along weights changes, as the flows and the weights do.</summary>
    public Inverse<Jet2> AlongBoth(double[] direction, double[] weights, double[] weightChange)
    {
        _pool.Sweep(Entries, (start, end) =>
        {
            for (int k = start; k < end; k++)
            {
                _secondOrder[k] =
                    new Jet2(Entry(k), OffDiagonal(direction, k), RowSum(weights, k), RowSum(weightChange, k));
            }
        });
        return Invert(_secondOrder);
    }

    // The diagonal is given as the row sums, which are 0 but for the ground.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Entry(int k) => k == 0 ? _ground : OffDiagonal(_flows, k);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OffDiagonal(double[] flows, int k) =>
        k < _sites || _variables[k - _sites].A == _variables[k - _sites].B ? 0 : -flows[k - _sites];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RowSum(double[] weights, int k) => k < _sites ? weights[k] : 0;

    private Inverse<T> Invert<T>(SymmetricFactors<T> factors) where T : unmanaged, IJet<T>
    {
        factors.FactorFromRowSums();
        factors.InvertSelected();
        return new Inverse<T>(factors, _sites, _variables);
    }

    /// <summary>The entries of G that the delays need.</summary>
    public readonly struct Inverse<T>(SymmetricFactors<T> entries, int sites, FlowVariable[] variables)
        where T : unmanaged, IJet<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T At(int site) => entries[site];

        /// <summary>bᵀGb for a variable's incidence b.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Across(int variable)
        {
            T between = entries[sites + variable];
            return entries[variables[variable].A] + entries[variables[variable].B] - (between + between);
        }
    }
}
