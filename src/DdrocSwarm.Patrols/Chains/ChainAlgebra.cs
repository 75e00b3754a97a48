using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// One robot's mean delay at every site from one sparse factorisation, for any irreducible chain of a given shape.
/// G is the inverse of I − P with a leak at one root state, and τ is each state's mean move time. For a site with
/// states S, the hitting times are h = G(τ − μ) + κ, where μ lives on S. A small bordered system finds the μ and κ
/// that make h vanish there. Quantities are counted for one cycle, from the root back to the root.
/// <para>
/// Where a visit finds an incident only with chance p, h on S is (1/p − 1)μ instead of 0, which adds to that system's
/// diagonal. Jitter adds only to the time left of the move under way.
/// </para>
/// </summary>
internal sealed partial class ChainAlgebra(ChainShape shape, Clock clock, RobotConditions? conditions = null)
{
    /// <summary>
    /// Rounding grows with the time it takes to reach the root, so no state may be visited more often than this in a
    /// cycle. Otherwise the busiest state becomes the root.
    /// </summary>
    private const double MostVisitsPerCycle = 16;

    /// <summary>One change of root is enough, unless the visits overflow and hide the busiest state.</summary>
    private const int MostRoots = 64;

    /// <summary>A delay whose terms are this many times its size has lost five digits, and is solved again.</summary>
    private const double MostCancellation = 1e5;

    private readonly SparseFactors<Real> _factors = new(shape.Pattern);
    private readonly RobotConditions _conditions = conditions ?? RobotConditions.Ideal;

    // Half the variance of each move's time; null without jitter.
    private readonly double[]? _halfVariances = conditions is { Jitter: > 0 } ? HalfVariances(shape, conditions) : null;

    private int _root;
    private double[] _probabilities = [];

    // The visits to each state in a cycle.
    private double[] _visits = [];

    // τ.
    private double[] _meanMoveTimes = [];

    // The time in a cycle that is spent on the way to each state, and its sum.
    private double[] _timeHeadingTo = [];
    private double _cycleTime;

    // The time left of the move under way, integrated over a cycle.
    private double _residualTime;

    // Gτ, and Gᵀ times the time on the way to each state.
    private double[] _timeToRoot = [];
    private double[] _occupancy = [];

    // G on the pattern.
    private Real[] _inverse = [];

    // For each site μ and then κ, its delay, and the size of the terms that were added up to give it.
    private Real[][] _solutions = [];
    private double[] _delays = [];
    private double[] _termSizes = [];

    private Real[] _borderedMatrix = [];

    /// <summary>The mean time of a move in the steady state.</summary>
    public double MeanMoveTime => _cycleTime / Vectors.Sum(_visits);

    /// <summary>The stationary distribution over states.</summary>
    public double[] Stationary => Vectors.Plus(new double[shape.Count], 1 / Vectors.Sum(_visits), _visits);

    /// <summary>The share of moves that end at each site.</summary>
    public double[] SiteShares
    {
        get
        {
            double total = Vectors.Sum(_visits);
            return Vectors.Of(shape.Sites.Length, site => shape.StatesAt[site].Sum(state => _visits[state]) / total);
        }
    }

    /// <summary>Finds the steady state for the given probability of each move.</summary>
    public void SolveSteadyState(double[] probabilities)
    {
        _probabilities = probabilities;
        FactorAtBusyRoot();
        _meanMoveTimes = new double[shape.Count];
        _timeHeadingTo = new double[shape.Count];
        _residualTime = 0;
        for (int move = 0; move < probabilities.Length; move++)
        {
            double timePerVisit = probabilities[move] * shape.Time[move];
            double timePerCycle = _visits[shape.From[move]] * timePerVisit;
            _meanMoveTimes[shape.From[move]] += timePerVisit;
            _timeHeadingTo[shape.To[move]] += timePerCycle;
            _residualTime += timePerCycle * shape.Time[move] / 2;
            if (_halfVariances is not null)
                _residualTime += _visits[shape.From[move]] * probabilities[move] * _halfVariances[move];
        }
        _cycleTime = Vectors.Sum(_timeHeadingTo);
    }

    /// <summary>The delay at each of the shape's sites. Rounding is relative to the chain's longest delay.</summary>
    public double[] Delays(double[] probabilities)
    {
        SolveSteadyState(probabilities);
        _timeToRoot = Solve(_meanMoveTimes);
        _occupancy = SolveTransposed(_timeHeadingTo);
        _inverse = _factors.SelectedInverse();
        _delays = new double[shape.Sites.Length];
        _termSizes = new double[shape.Sites.Length];
        if (_solutions.Length == 0)
            _solutions = [.. shape.StatesAt.Select(states => new Real[states.Length + 1])];

        double waitForRoot = _residualTime + Vectors.Dot(_timeHeadingTo, _timeToRoot);
        for (int site = 0; site < _delays.Length; site++)
        {
            int[] states = shape.StatesAt[site];
            Real[] solution = _solutions[site];
            for (int k = 0; k < states.Length; k++)
                solution[k] = new Real(_timeToRoot[states[k]]);
            solution[^1] = new Real(_cycleTime);
            SolveBordered(site, solution, transposed: false);

            double correction = 0;
            for (int k = 0; k < states.Length; k++)
                correction += _occupancy[states[k]] * solution[k].Value;
            Real kappa = solution[^1];
            _delays[site] = (waitForRoot - correction) / _cycleTime + kappa.Value - clock.HalfStep();
            _termSizes[site] = (waitForRoot + Math.Abs(correction)) / _cycleTime + kappa.Size + _timeToRoot[states[0]];
        }
        return _delays;
    }

    /// <summary>The delays, each to nine digits of its own.</summary>
    public double[] AccurateDelays(double[] probabilities, CancellationToken cancellation)
    {
        double[] delays = [.. Delays(probabilities)];
        SparseFactors<Real>? factors = null;
        for (int site = 0; site < delays.Length; site++)
        {
            if (_termSizes[site] < MostCancellation * delays[site])
                continue;
            cancellation.ThrowIfCancellationRequested();
            factors ??= new SparseFactors<Real>(shape.Pattern);
            delays[site] = DelayByAbsorbing(site, factors);
        }
        if (!delays.All(double.IsFinite))
        {
            throw new InputException(
                "Some site is visited so rarely that its delay is beyond the range of a number.",
                "Raise the smallest probabilities.");
        }
        return delays;
    }

    private static double[] HalfVariances(ChainShape shape, RobotConditions conditions) => Vectors.Of(
        shape.Time.Length,
        k => conditions.Variance(shape.SiteOf[shape.From[k]], shape.SiteOf[shape.To[k]], shape.Time[k]) / 2);

    private void FactorAtBusyRoot()
    {
        for (int attempt = 0; attempt < MostRoots; attempt++)
        {
            Fill(_factors.Entries, absorbed: null);
            _factors.Entries[shape.Pattern.Rank[_root]] = new Real(1);
            _factors.FactorFromRowSums();
            double[] unit = new double[shape.Count];
            unit[_root] = 1;
            _visits = SolveTransposed(unit);
            double most = _visits.Max();
            if (most <= MostVisitsPerCycle)
                return;
            _root = Math.Max(0, Array.IndexOf(_visits, most));
        }
    }

    // A factorisation for this site alone, which never subtracts.
    private double DelayByAbsorbing(int site, SparseFactors<Real> factors)
    {
        double detection = _conditions.DetectionAt(shape.Sites[site]);
        double[] absorbed = new double[shape.Count];
        Real[] moveTimes = Real.Wrap(_meanMoveTimes);
        foreach (int state in shape.StatesAt[site])
        {
            absorbed[state] = detection;
            moveTimes[state] = new Real((1 - detection) * _meanMoveTimes[state]);
        }
        Fill(factors.Entries, absorbed);
        factors.FactorFromRowSums();
        double[] hittingTimes = Real.Unwrap(factors.Solve(moveTimes));
        // In steps the residual time is just the half-step, so it is left out and not added and taken off again.
        double residual = clock == Clock.Steps ? 0 : _residualTime;
        return (Vectors.Dot(_timeHeadingTo, hittingTimes) + residual) / _cycleTime;
    }

    // Writes −P off the diagonal and row sums on it. What a state absorbs leaks, and makes no move.
    private void Fill(Real[] entries, double[]? absorbed)
    {
        Array.Clear(entries);
        for (int move = 0; move < _probabilities.Length; move++)
        {
            double leak = absorbed?[shape.From[move]] ?? 0;
            if (leak > 0)
                entries[shape.Pattern.Rank[shape.From[move]]] = new Real(leak);
            if (leak < 1 && shape.From[move] != shape.To[move])
                entries[shape.Slot[move]] = new Real(-(1 - leak) * _probabilities[move]);
        }
    }

    // The system [G on S + (1/p − 1)I, −1; visits on S, 0], or its transpose.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBordered(int site, Span<Real> right, bool transposed)
    {
        int[] states = shape.StatesAt[site];
        int[] block = shape.Blocks[site];
        int n = states.Length;
        int rowStride = transposed ? 1 : n + 1;
        int columnStride = transposed ? n + 1 : 1;
        if (_borderedMatrix.Length < (n + 1) * (n + 1))
            _borderedMatrix = new Real[(n + 1) * (n + 1)];

        Real[] matrix = _borderedMatrix;
        Real misses = new(_conditions.MissesAt(shape.Sites[site]));
        for (int row = 0; row < n; row++)
        {
            for (int column = 0; column < n; column++)
                matrix[row * rowStride + column * columnStride] = _inverse[block[row * n + column]];
            matrix[row * rowStride + row * columnStride] += misses;
            matrix[row * rowStride + n * columnStride] = new Real(-1);
            matrix[n * rowStride + row * columnStride] = new Real(_visits[states[row]]);
        }
        matrix[n * rowStride + n * columnStride] = default;
        SmallSystem.Solve(matrix, right);
    }

    private double[] Solve(double[] right) => Real.Unwrap(_factors.Solve(Real.Wrap(right)));

    private double[] SolveTransposed(double[] right) => Real.Unwrap(_factors.SolveTransposed(Real.Wrap(right)));
}
