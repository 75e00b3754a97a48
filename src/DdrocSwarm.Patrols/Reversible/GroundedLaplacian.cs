using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The sparse Laplacian of some flows, grounded at site 0, and its inverse G at the sites and across the flows.
/// G is differentiated by running the same inversion on numbers that carry their derivatives. Those are taken along a
/// direction of the flows, and along weights added to the diagonal, which change G by −G·diag(weights)·G.
/// </summary>
internal sealed class GroundedLaplacian
{
    private readonly ComputeThreadPool _pool;
    private readonly SymmetricSolver _solver;
    private readonly SymmetricFactors<Jet1> _firstOrder;
    private readonly SymmetricFactors<Jet2> _secondOrder;

    // The matrix has an entry for every site and for every variable. Each array here goes by their slots.
    private readonly Source[] _sources;
    private readonly double[] _values;
    private readonly Inverse _inverse;
    private readonly Inverse _derivative;

    public GroundedLaplacian(int sites, FlowVariable[] variables, ComputeThreadPool pool)
    {
        _pool = pool;
        var diagonal = Enumerable.Range(0, sites).Select(site => (site, site));
        (int, int)[] entries = [.. diagonal, .. variables.Select(flow => (flow.A, flow.B))];
        SymmetricPattern pattern = new(sites, entries, pool, Limits.RequireWork);
        Work = pattern.Work;
        double numbers = (double)entries.Length + pattern.FactorLength + pattern.KeptLength + pattern.WorkspaceLength;
        Limits.RequireMemory((Real.Parts + Jet1.Parts + Jet2.Parts) * sizeof(double) * numbers, "a reversible patrol");
        _solver = new SymmetricSolver(pattern, pool);
        _firstOrder = new SymmetricFactors<Jet1>(pattern, pool);
        _secondOrder = new SymmetricFactors<Jet2>(pattern, pool);

        int[] slotOf = pattern.SlotOf;
        _sources = new Source[entries.Length];
        for (int site = 0; site < sites; site++)
            _sources[slotOf[site]] = new Source(site, SiteFactor: 1, Variable: 0, FlowFactor: 0);
        var slotsAcross = new (int, int, int)[variables.Length];
        foreach ((int e, (int a, int b, _, _)) in variables.Index())
        {
            _sources[slotOf[sites + e]] = new Source(Site: 0, SiteFactor: 0, e, FlowFactor: a == b ? 0 : -1);
            slotsAcross[e] = (slotOf[a], slotOf[b], slotOf[sites + e]);
        }
        _values = new double[entries.Length];
        _inverse = new Inverse(slotOf, slotsAcross);
        _derivative = new Inverse(slotOf, slotsAcross);
    }

    /// <summary>The multiplications in one factorisation.</summary>
    public double Work { get; }

    /// <summary>G at the flows last moved to.</summary>
    public Inverse Current => _inverse;

    public void MoveTo(double[] flows)
    {
        // The diagonal is given as the row sums, which are 0 but for the ground.
        _pool.Sweep(_values.Length, (start, end) =>
        {
            for (int slot = start; slot < end; slot++)
            {
                _values[slot] = _sources[slot].Of(flows);
                _solver.Factors.Slots[slot] = new Real(_values[slot]);
            }
        });
        double ground = flows.Max();
        _values[_inverse.SlotOf(0)] = ground;
        _solver.Factors[0] = new Real(ground);
        Invert(_solver.Factors, _inverse);
    }

    /// <summary>Overwrites b with Gb.</summary>
    public void SolveInPlace(double[] b) => _solver.SolveInPlace(b);

    /// <summary>The slope of G along a direction. Each derivative holds until the next is taken.</summary>
    public Inverse AlongFlows(double[] direction)
    {
        _pool.Sweep(_values.Length, (start, end) =>
        {
            for (int slot = start; slot < end; slot++)
                _firstOrder.Slots[slot] = new Jet1(_values[slot], _sources[slot].Of(direction));
        });
        return Invert(_firstOrder, _derivative);
    }

    /// <summary>The slope of G along weights.</summary>
    public Inverse AlongWeights(double[] weights)
    {
        _pool.Sweep(_values.Length, (start, end) =>
        {
            for (int slot = start; slot < end; slot++)
                _firstOrder.Slots[slot] = new Jet1(_values[slot], _sources[slot].RowSum(weights));
        });
        return Invert(_firstOrder, _derivative);
    }

    /// <summary>How the slope of G along weights changes, as the flows and the weights do.</summary>
    public Inverse AlongBoth(double[] direction, double[] weights, double[] weightChange)
    {
        _pool.Sweep(_values.Length, (start, end) =>
        {
            for (int slot = start; slot < end; slot++)
            {
                Source source = _sources[slot];
                _secondOrder.Slots[slot] =
                    new Jet2(_values[slot], source.Of(direction), source.RowSum(weights), source.RowSum(weightChange));
            }
        });
        return Invert(_secondOrder, _derivative);
    }

    /// <summary>The slope of G along the direction of the last <see cref="AlongBoth"/>, which found it too.</summary>
    public Inverse AlongLastFlows() => Keep(_secondOrder, part: 1, _derivative);

    private Inverse Invert<T>(SymmetricFactors<T> factors, Inverse result) where T : unmanaged, IJet<T>
    {
        factors.FactorFromRowSums();
        factors.InvertSelected();
        return Keep(factors, T.Parts - 1, result);
    }

    // Keeps one part of each number, so that less passes between the cores' caches.
    private Inverse Keep<T>(SymmetricFactors<T> factors, int part, Inverse result) where T : unmanaged, IJet<T>
    {
        _pool.Sweep(_values.Length, (start, end) =>
        {
            ReadOnlySpan<double> parts = MemoryMarshal.Cast<T, double>(factors.Slots);
            for (int slot = start; slot < end; slot++)
                result.Slots[slot] = parts[slot * T.Parts + part];
        });
        return result;
    }

    /// <summary>The entries of G, or of a derivative of it, that the delays need.</summary>
    public sealed class Inverse(int[] slotOf, (int A, int B, int Between)[] slotsAcross)
    {
        public double[] Slots { get; } = new double[slotOf.Length];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int SlotOf(int site) => slotOf[site];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(int site) => Slots[SlotOf(site)];

        /// <summary>bᵀGb for a variable's incidence b.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Across(int variable)
        {
            (int a, int b, int between) = slotsAcross[variable];
            return Slots[a] + Slots[b] - 2 * Slots[between];
        }
    }

    /// <summary>Whose entry a slot holds. Sites and variables mix, so a factor of 0 saves a branch.</summary>
    private readonly record struct Source(int Site, float SiteFactor, int Variable, float FlowFactor)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(double[] flows) => FlowFactor * flows[Variable];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double RowSum(double[] weights) => SiteFactor * weights[Site];
    }
}
