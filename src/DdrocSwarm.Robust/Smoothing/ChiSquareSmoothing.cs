using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The worst case of a chi-square set behind barriers: the adversary gains μ · (Σ log q + log(radius² − χ²)). Given a
/// threshold, which prices the weights' sum, and a price of χ², each weight solves a quadratic equation. The threshold
/// is then set so that the weights sum to 1, and the price so that it agrees with the room left.
/// </summary>
internal sealed class ChiSquareSmoothing
{
    // The sum can be met to a few roundings, and χ² to the accuracy that this leaves it.
    private const double SumTolerance = 1e-15;
    private const double BudgetTolerance = 1e-12;

    private readonly ChiSquareSet _set;
    private readonly double _mu;
    private readonly double _budget;
    private readonly int[] _outcomes;

    // The costs less the highest of them, so that the threshold keeps its digits when it is close to that.
    private readonly double[] _costs;
    private readonly double _highest;

    private readonly double[] _weights;
    private readonly double[] _rates;
    private double _threshold;
    private double _price;

    public ChiSquareSmoothing(ChiSquareSet set, double[] costs, double mu)
    {
        _set = set;
        _mu = mu;
        _outcomes = [.. Enumerable.Range(0, costs.Length).Where(set.CanOccur)];
        _highest = _outcomes.Max(i => costs[i]);
        _costs = Vectors.Of(costs.Length, i => set.CanOccur(i) ? costs[i] - _highest : 0);
        _weights = new double[costs.Length];
        _rates = new double[costs.Length];

        // No distribution is further away than this, and a budget beyond it could overflow.
        _budget = Math.Min(set.Radius * set.Radius, 1 / _outcomes.Min(i => set.Nominal[i]));
    }

    public SmoothCase Solve()
    {
        // The start is exact without barriers, as long as no weight is 0.
        _threshold = Weights.Mean(_set.Nominal, _costs);
        double variance = _outcomes.Sum(i => _set.Nominal[i] * Math.Pow(_costs[i] - _threshold, 2));
        double price = Math.Sqrt(variance / _budget) / 2 + _mu / _budget;
        RootFinder.OfFalling(Overspending, Math.Log(price), maxStep: 1, BudgetTolerance);

        // The Lagrangian is stationary in both prices, so their errors barely show in it.
        double value = _highest + _threshold + _price * (_budget - ChiSquare()) + _mu * (Math.Log(_mu / _price) - 1);
        foreach (int i in _outcomes)
            value += (_costs[i] - _threshold) * _weights[i] + _mu * Math.Log(_weights[i]);
        BudgetedHessian hessian = new(new DiagonalHessian(_rates), ChiSquareGradient(), _mu / (_price * _price));
        return new SmoothCase(value, _weights, hessian);
    }

    // The logarithm of what is spent or held back at a price, over the budget, and its slope in the price's logarithm.
    private (double Value, double Slope) Overspending(double logPrice)
    {
        _price = Math.Exp(logPrice);
        double firstStep = Vectors.MaxAbs(_costs) + _mu * _outcomes.Length;
        _threshold = RootFinder.OfFalling(Surplus, _threshold, firstStep, SumTolerance);
        double[] response = new DiagonalHessian(_rates).FactorTimes(ChiSquareGradient());
        double used = ChiSquare() + _mu / _price;
        double slope = -_price * Vectors.Dot(response, response) - _mu / _price;
        return (Math.Log(used / _budget), slope / used);
    }

    // Writes the weights and their rates at a threshold, and returns by how much their sum passes 1.
    private (double Value, double Slope) Surplus(double threshold)
    {
        foreach (int i in _outcomes)
        {
            // The positive root of a·q² − b·q − μ = 0, in the form that does not cancel.
            double a = 2 * _price / _set.Nominal[i];
            double b = _costs[i] - threshold + 2 * _price;
            double root = Math.Sqrt(b * b + 4 * a * _mu);
            _weights[i] = b > 0 ? (b + root) / (2 * a) : 2 * _mu / (root - b);
            _rates[i] = _weights[i] / root;
        }
        return (Vectors.Sum(_weights) - 1, -Vectors.Sum(_rates));
    }

    private double ChiSquare() => Math.Pow(_set.Distance(_weights), 2);

    private double[] ChiSquareGradient() =>
        Vectors.Of(_weights.Length, i => _set.CanOccur(i) ? 2 * (_weights[i] / _set.Nominal[i] - 1) : 0);
}
