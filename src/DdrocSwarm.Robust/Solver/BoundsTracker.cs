using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The best decision and the best proof that a solve has met. Both hold however it found them.</summary>
internal sealed class BoundsTracker(
    ICostModel model,
    Polytope polytope,
    IWorstCaseFunction objective,
    double gap,
    ComputeThreadPool pool,
    Action<BoundsTracker>? progress)
{
    // An optimum below this share of the costs at the start counts as 0, where no relative gap exists.
    private const double ZeroShare = 1e-6;

    // A decision may miss the constraints by what a Newton step leaves of rounding.
    private const double MaxViolation = 1e-9;

    // The sums of the proof round in proportion to the bound, and the costs in proportion to the largest of them.
    private const double SumRounding = 1e-12;
    private const double CostRounding = 1e-14;

    // A proof against a fixed adversary may use up only part of the gap; the adversary's own error takes the rest.
    private const double InnerGapDivisor = 3;

    private readonly List<Bounds> _trace = [];
    private double _upper = double.PositiveInfinity;
    private double? _lower;

    public double[] Decision { get; private set; } = [];

    /// <summary>The weights that prove the lower bound: for a ball, a member of it.</summary>
    public double[] Saddle { get; private set; } = [];

    public Bounds Bounds => new(_upper, _lower);

    public IReadOnlyList<Bounds> Trace => _trace;

    /// <summary>The size of the costs at the start.</summary>
    public double Scale { get; private set; }

    public double Distance => _upper - (_lower ?? double.NegativeInfinity);

    /// <summary>The distance between the bounds that ends the solve.</summary>
    public double Target => TargetFor(gap, _upper, Scale);

    public bool Closed => double.IsFinite(Distance) && (Distance <= Target || HasSettledOuter);

    /// <summary>How far the solve is, where its steps are long enough to tell.</summary>
    public SolveShare? Share { get; init; }

    /// <summary>For a proof against a fixed adversary, the solve that it serves.</summary>
    private BoundsTracker? Outer { get; init; }

    // Such a proof may end once it closes the outer gap. If it cannot, it is good enough within a factor of two.
    private bool HasSettledOuter => Outer is { } outer
        && (outer._upper - _lower <= outer.Target || outer._upper - _upper > Math.Max(outer.Target, Distance));

    /// <summary>The distance that a relative gap allows at an upper bound, for costs of some size.</summary>
    public static double TargetFor(double gap, double upper, double scale) =>
        gap * Math.Max(Math.Abs(upper), ZeroShare * scale);

    /// <summary>Notes the share of the present step that is done.</summary>
    public void AdvanceStep(double share)
    {
        if (Share?.Advance(share) == true)
            progress?.Invoke(this);
    }

    /// <summary>Records the model's current point, with any guess at the adversary and at the multipliers.</summary>
    public void Record(double[] x, double[] costs, double[] adversary, double[] multipliers)
    {
        if (_trace.Count == 0)
            Scale = Vectors.MaxAbs(costs);
        double upper = 0;
        double violation = 0;
        double[] q = [];
        double[] residual = [];
        pool.SideBySide(
            x.Length,
            () => upper = objective.WorstCase(costs),
            () => violation = polytope.Violation(x),
            () => q = objective.Project(adversary),
            () => residual = polytope.Residual(x));
        if (upper < _upper && violation <= MaxViolation)
        {
            _upper = upper;
            Decision = x;
        }

        // By convexity, Σ q·J(w) ≥ f + gᵀ(w − x) for every allowed w,
        // and gᵀw = bᵀy + (g − Aᵀy)ᵀw with 0 ≤ w ≤ its upper bounds.
        double[] gradient = new double[x.Length];
        model.Gradient(q).CopyTo(gradient, 0);
        double[] reduced = ReducedCosts(gradient, multipliers);
        double[] repaired = Repaired(reduced, multipliers);
        double change = Math.Max(
            LeastChange(x, residual, multipliers, reduced),
            LeastChange(x, residual, repaired, ReducedCosts(gradient, repaired)));
        double lower = Vectors.Dot(q, costs) + change;
        RaiseLower(lower - SumRounding * Math.Abs(lower) - CostRounding * Vectors.MaxAbs(costs), q);
    }

    /// <summary>
    /// Raises the lower bound by the least mean cost under one fixed adversary, which <paramref name="solve"/> must
    /// bound in the tracker it is given. That bound is off only by the square of the adversary's error, where the
    /// tangent of <see cref="Record"/> is off by the error itself.
    /// </summary>
    public void ProveWith(double[] adversary, Action<DensityRatioSet, BoundsTracker> solve)
    {
        double[] q = objective.Project(adversary);
        Ball point = Ball.FromWeights(q, 0);
        BoundsTracker inner = new(model, polytope, point, gap / InnerGapDivisor, pool, null) { Outer = this };
        solve(new DensityRatioSet(point.Nominal, 0), inner);
        RaiseLower(inner._lower ?? double.NegativeInfinity, q);
    }

    private void RaiseLower(double lower, double[] adversary)
    {
        if (lower > (_lower ?? double.NegativeInfinity))
        {
            _lower = lower;
            Saddle = adversary;
        }
        _trace.Add(Bounds);
        progress?.Invoke(this);
    }

    private double[] ReducedCosts(double[] gradient, double[] multipliers) =>
        polytope.A.PlusTransposeTimes(gradient, -1, multipliers, pool);

    // A bound on gᵀ(w − x) over the polytope.
    private double LeastChange(double[] x, double[] residual, double[] multipliers, double[] reduced)
    {
        double change = Vectors.Dot(multipliers, residual);
        for (int j = 0; j < x.Length; j++)
            change += Math.Min(reduced[j], 0) * polytope.UpperBounds[j] - reduced[j] * x[j];
        return change;
    }

    // A row with no negative entry is a budget. Lowering its multiplier lifts all its reduced costs at once, which
    // beats charging each variable its upper bound.
    private double[] Repaired(double[] reduced, double[] multipliers)
    {
        double[] lowest = Vectors.Of(multipliers.Length, _ => double.PositiveInfinity);
        for (int j = 0; j < reduced.Length; j++)
        {
            foreach ((int row, double value) in polytope.A.Column(j))
                lowest[row] = Math.Min(lowest[row], value > 0 ? reduced[j] / value : double.NegativeInfinity);
        }
        return pool.Vector(lowest.Length, row => multipliers[row] + Shift(lowest[row]));

        static double Shift(double least) => double.IsFinite(least) ? Math.Min(least, 0) : 0;
    }
}
