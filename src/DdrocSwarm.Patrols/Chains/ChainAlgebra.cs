using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// One robot's mean delay at every site from one sparse factorisation, for any irreducible chain of a given shape.
/// G is the inverse of I − P with a leak at one root state. For a site with states S, the times to reach it are
/// h = G(τ − μ) + κ, where μ lives on S, and a small bordered system finds the μ and κ that make h vanish there.
/// </summary>
internal sealed partial class ChainAlgebra(ChainShape shape, Clock clock)
{
    private readonly SparseFactors<Real> _factors = new(shape.Pattern);
    private double[] _p = [], _flow = [], _meanTime = [], _arrival = [], _toRoot = [], _fromArrival = [], _delays = [], _sizes = [];
    private Real[] _inverse = [], _scratch = [];
    private Real[][] _solutions = [];
    private double _cycle, _remainder;
    private int _root;

    /// <summary>The mean time of a move in the steady state.</summary>
    public double MeanMoveTime => _cycle / Vectors.Sum(_flow);

    /// <summary>The stationary distribution over states.</summary>
    public double[] Stationary => Vectors.Plus(new double[shape.Count], 1 / Vectors.Sum(_flow), _flow);

    /// <summary>The share of moves that end at each site.</summary>
    public double[] SiteShares
    {
        get
        {
            double total = Vectors.Sum(_flow);
            return Vectors.Of(shape.Sites.Length, site => shape.StatesAt[site].Sum(state => _flow[state]) / total);
        }
    }

    private double StepOffset => clock == Clock.Steps ? 0.5 : 0;

    /// <summary>Finds the steady state for the given probability of each move.</summary>
    public void Settle(double[] probabilities)
    {
        _p = probabilities;
        // Rounding grows with the time it takes to reach the root, so the root must be a state that is visited often.
        for (int attempt = 0; attempt < 64; attempt++)
        {
            Fill(_factors.Entries, null);
            _factors.Entries[shape.Pattern.Rank[_root]] = new Real(1);
            _factors.FactorFromRowSums();
            double[] unit = new double[shape.Count];
            unit[_root] = 1;
            _flow = SolveTransposed(unit);
            double most = _flow.Max();
            if (most <= 16)
                break;
            _root = Math.Max(0, Array.IndexOf(_flow, most));
        }
        (_meanTime, _arrival, _remainder) = (new double[shape.Count], new double[shape.Count], 0);
        for (int move = 0; move < _p.Length; move++)
        {
            double time = _p[move] * shape.Time[move], share = _flow[shape.From[move]] * time;
            _meanTime[shape.From[move]] += time;
            _arrival[shape.To[move]] += share;
            _remainder += share * shape.Time[move] / 2;
        }
        _cycle = Vectors.Sum(_arrival);
    }

    /// <summary>The delay at each of the shape's sites. Rounding is relative to the longest delay in the chain.</summary>
    public double[] Delays(double[] probabilities)
    {
        Settle(probabilities);
        (_toRoot, _fromArrival, _inverse) = (Solve(_meanTime), SolveTransposed(_arrival), _factors.SelectedInverse());
        (_delays, _sizes) = (new double[shape.Sites.Length], new double[shape.Sites.Length]);
        if (_solutions.Length == 0)
            _solutions = [.. shape.StatesAt.Select(states => new Real[states.Length + 1])];
        double common = _remainder + Vectors.Dot(_arrival, _toRoot);
        for (int site = 0; site < _delays.Length; site++)
        {
            int[] states = shape.StatesAt[site];
            Real[] solution = _solutions[site];
            for (int k = 0; k < states.Length; k++)
                solution[k] = new Real(_toRoot[states[k]]);
            solution[^1] = new Real(_cycle);
            SolveBordered(site, solution, transposed: false);
            double taken = 0;
            for (int k = 0; k < states.Length; k++)
                taken += _fromArrival[states[k]] * solution[k].Value;
            _delays[site] = (common - taken) / _cycle + solution[^1].Value - StepOffset;
            _sizes[site] = (common + Math.Abs(taken)) / _cycle + solution[^1].Size + _toRoot[states[0]];
        }
        return _delays;
    }

    /// <summary>The delays, each to nine digits of its own: a site whose formula cancelled too much is solved again without subtracting.</summary>
    public double[] AccurateDelays(double[] probabilities, CancellationToken cancellation)
    {
        double[] delays = [.. Delays(probabilities)];
        SparseFactors<Real>? absorbing = null;
        for (int site = 0; site < delays.Length; site++)
        {
            if (_sizes[site] < 1e5 * delays[site])
                continue;
            cancellation.ThrowIfCancellationRequested();
            absorbing ??= new SparseFactors<Real>(shape.Pattern);
            bool[] arrived = new bool[shape.Count];
            Real[] times = Real.Wrap(_meanTime);
            foreach (int state in shape.StatesAt[site])
                (arrived[state], times[state]) = (true, default);
            Fill(absorbing.Entries, arrived);
            absorbing.FactorFromRowSums();
            delays[site] = (Vectors.Dot(_arrival, Real.Unwrap(absorbing.Solve(times))) + (clock == Clock.Steps ? 0 : _remainder)) / _cycle;
        }
        return delays.All(double.IsFinite) ? delays
            : throw new InputException("Some site is visited so rarely that its delay is beyond the range of a number.", "Raise the smallest probabilities.");
    }

    // Writes −P off the diagonal and row sums on it. A state that has arrived loses its moves and leaks instead.
    private void Fill(Real[] entries, bool[]? arrived)
    {
        Array.Clear(entries);
        for (int move = 0; move < _p.Length; move++)
        {
            if (arrived?[shape.From[move]] == true)
                entries[shape.Pattern.Rank[shape.From[move]]] = new Real(1);
            else if (shape.From[move] != shape.To[move])
                entries[shape.Slot[move]] = new Real(-_p[move]);
        }
    }

    // The system [G on S, −1; flow on S, 0], or its transpose.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBordered(int site, Span<Real> right, bool transposed)
    {
        int[] states = shape.StatesAt[site], block = shape.Blocks[site];
        int n = states.Length;
        (int down, int across) = transposed ? (1, n + 1) : (n + 1, 1);
        if (_scratch.Length < (n + 1) * (n + 1))
            _scratch = new Real[(n + 1) * (n + 1)];
        Real[] matrix = _scratch;
        for (int row = 0; row < n; row++)
        {
            for (int column = 0; column < n; column++)
                matrix[row * down + column * across] = _inverse[block[row * n + column]];
            matrix[row * down + n * across] = new Real(-1);
            matrix[n * down + row * across] = new Real(_flow[states[row]]);
        }
        matrix[n * (n + 2)] = default;
        SmallSystem.Solve(matrix, right);
    }

    private double[] Solve(double[] right) => Real.Unwrap(_factors.Solve(Real.Wrap(right)));

    private double[] SolveTransposed(double[] right) => Real.Unwrap(_factors.SolveTransposed(Real.Wrap(right)));
}
