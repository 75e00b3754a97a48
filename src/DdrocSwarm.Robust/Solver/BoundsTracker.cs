using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The best decision and the best proof that a solve has met. Both hold however the iterates were found.</summary>
internal sealed class BoundsTracker(ICostModel model, Polytope polytope, Ball ball, double gap, Action<BoundsTracker>? progress)
{
    private readonly List<Bounds> _trace = [];
    private double _upper = double.PositiveInfinity;
    private double? _lower;

    public double[] Decision { get; private set; } = [];

    /// <summary>The member of the ball that proves the lower bound.</summary>
    public double[] Saddle { get; private set; } = [];

    public Bounds Bounds => new(_upper, _lower);

    public IReadOnlyList<Bounds> Trace => _trace;

    /// <summary>The size of the costs at the start. An optimum far smaller than it counts as 0, where no relative gap exists.</summary>
    public double Scale { get; private set; }

    public double Distance => _upper - (_lower ?? double.NegativeInfinity);

    /// <summary>The distance between the bounds that ends the solve.</summary>
    public double Target => gap * Math.Max(Math.Abs(_upper), 1e-6 * Scale);

    public bool Closed => double.IsFinite(Distance) && Distance <= Target;

    /// <summary>Records the model's current point, with any guess at the adversary and at the constraints' multipliers.</summary>
    public void Record(double[] x, double[] costs, double[] adversary, double[] multipliers)
    {
        if (_trace.Count == 0)
            Scale = Vectors.MaxAbs(costs);
        double upper = ball.WorstCase(costs);
        if (upper < _upper && polytope.Violation(x) <= 1e-9)
            (_upper, Decision) = (upper, x);

        // By convexity, Σ q·J(w) ≥ f + gᵀ(w − x) for every allowed w, and gᵀw = bᵀy + (g − Aᵀy)ᵀw with 0 ≤ w ≤ upperBounds.
        double[] q = ball.Project(adversary), gradient = new double[x.Length];
        model.Gradient(q).CopyTo(gradient, 0);
        double lower = Vectors.Dot(q, costs) + Math.Max(LeastChange(x, gradient, multipliers), LeastChange(x, gradient, Repaired(gradient, multipliers)));
        // The costs and the sums above round too, the former in proportion to the largest of them.
        Raise(lower - 1e-12 * Math.Abs(lower) - 1e-14 * Vectors.MaxAbs(costs), q);
    }

    /// <summary>
    /// Raises the lower bound by the least mean cost under one fixed adversary, which <paramref name="solve"/> must bound in the tracker it is given.
    /// That bound is off only by the square of the adversary's error, where the tangent of <see cref="Record"/> is off by the error itself.
    /// </summary>
    public void ProveWith(double[] adversary, Action<Ball, BoundsTracker> solve)
    {
        double[] q = ball.Project(adversary);
        Ball point = Ball.FromWeights(q, 0);
        BoundsTracker inner = new(model, polytope, point, gap / 3, null);
        solve(point, inner);
        Raise(inner._lower ?? double.NegativeInfinity, q);
    }

    private void Raise(double lower, double[] adversary)
    {
        if (lower > (_lower ?? double.NegativeInfinity))
            (_lower, Saddle) = (lower, adversary);
        _trace.Add(Bounds);
        progress?.Invoke(this);
    }

    // A bound on gᵀ(w − x) over the polytope.
    private double LeastChange(double[] x, double[] gradient, double[] multipliers)
    {
        double[] prices = Vectors.Plus(gradient, -1, polytope.A.TransposeTimes(multipliers));
        double change = Vectors.Dot(multipliers, polytope.Residual(x));
        for (int j = 0; j < x.Length; j++)
            change += Math.Min(prices[j], 0) * polytope.UpperBounds[j] - prices[j] * x[j];
        return change;
    }

    // A row with no negative entry is a budget. Lowering its multiplier lifts all its prices at once, which beats charging each its ceiling.
    private double[] Repaired(double[] gradient, double[] multipliers)
    {
        double[] prices = Vectors.Plus(gradient, -1, polytope.A.TransposeTimes(multipliers)), lowest = new double[multipliers.Length];
        Array.Fill(lowest, double.PositiveInfinity);
        for (int j = 0; j < prices.Length; j++)
        {
            foreach ((int row, double value) in polytope.A.Column(j))
                lowest[row] = Math.Min(lowest[row], value > 0 ? prices[j] / value : double.NegativeInfinity);
        }
        return Vectors.Of(lowest.Length, row => multipliers[row] + (double.IsFinite(lowest[row]) ? Math.Min(lowest[row], 0) : 0));
    }
}
