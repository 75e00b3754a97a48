using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The worst case of a transport set is the least, over a price λ ≥ 0 of distance, of
/// λ · radius + Σᵢ p0ᵢ · maxⱼ (costⱼ − λ · distanceᵢⱼ). Here each maximum is a soft one (log-sum-exp), and a barrier
/// −μ · log λ keeps the price positive.
/// </summary>
internal sealed class TransportSmoothing
{
    // This many widths below the best destination, another's share is lost in rounding.
    private const double SaturationDistance = 36;

    // The barrier leaves far more of the radius unspent than this share.
    private const double BudgetTolerance = 1e-11;

    // A soft maximum's tails are exponential, which Newton's method follows less well than a barrier's, while it costs
    // accuracy only at ties. Making it this much wider than a barrier term halves the steps on large maps.
    private const double PathWidthFactor = 16;

    private readonly TransportSet _set;
    private readonly double _mu;
    private readonly double _width;

    // The costs less the highest of them, and −∞ where an outcome cannot occur.
    private readonly double[] _costs;
    private readonly double _highest;

    // The source last looked at: the destinations that get a share of its weight, and those shares.
    private readonly int[] _destinations;
    private readonly double[] _shares;
    private int _count;

    private readonly double[] _weights;
    private double _price;
    private double _value;
    private double _spendingRate;

    public TransportSmoothing(TransportSet set, double[] costs, double width, SmoothingKind kind)
    {
        _set = set;
        _mu = SetDefaults.BarrierParameter(width, kind, costs.Length);
        _width = kind == SmoothingKind.Softplus ? width : PathWidthFactor * _mu * costs.Length;
        _highest = costs.Where((_, i) => set.CanOccur(i)).Max();
        _costs = Vectors.Of(costs.Length, i => set.CanOccur(i) ? costs[i] - _highest : double.NegativeInfinity);
        _destinations = new int[costs.Length];
        _shares = new double[costs.Length];
        _weights = new double[costs.Length];
    }

    public SmoothCase Solve()
    {
        double price = TransportKnapsack.Solve(_set, _costs).Price + _mu / _set.ClippedRadius;
        RootFinder.OfFalling(Overspending, Math.Log(price), maxStep: 1, BudgetTolerance);
        return new SmoothCase(_value, _weights, new DenseHessian(Hessian));
    }

    // The logarithm of what is spent or held back at a price, over the radius, and its slope in the price's logarithm.
    private (double Value, double Slope) Overspending(double logPrice)
    {
        _price = Math.Exp(logPrice);
        _value = _highest + _price * _set.ClippedRadius - _mu * Math.Log(_price * _set.ClippedRadius / _mu);
        _spendingRate = _mu / (_price * _price);
        double used = _mu / _price;
        Array.Clear(_weights);
        foreach (int source in _set.Sources)
        {
            double weight = _set.Nominal[source];
            double[] distances = _set.Distances[source];
            _value += weight * SoftMaximum(distances);
            double mean = MeanDistance(distances);
            double variance = 0;
            for (int k = 0; k < _count; k++)
            {
                double deviation = distances[_destinations[k]] - mean;
                variance += _shares[k] * deviation * deviation;
                _weights[_destinations[k]] += weight * _shares[k];
            }
            used += weight * mean;
            _spendingRate += weight * variance / _width;
        }
        return (Math.Log(used / _set.ClippedRadius), -_price * _spendingRate / used);
    }

    // Returns the soft maximum for one source, and writes its destinations and their shares.
    private double SoftMaximum(double[] distances)
    {
        double best = double.NegativeInfinity;
        double reach = SaturationDistance * _width;
        int candidates = 0;
        for (int j = 0; j < distances.Length; j++)
        {
            double gain = _costs[j] - _price * distances[j];
            if (gain < best - reach)
                continue;
            best = Math.Max(best, gain);
            _destinations[candidates] = j;
            _shares[candidates++] = gain;
        }

        double total = 0;
        _count = 0;
        for (int k = 0; k < candidates; k++)
        {
            if (_shares[k] < best - reach)
                continue;
            _destinations[_count] = _destinations[k];
            _shares[_count] = Math.Exp((_shares[k] - best) / _width);
            total += _shares[_count++];
        }
        for (int k = 0; k < _count; k++)
            _shares[k] /= total;
        return best + _width * Math.Log(total);
    }

    private double MeanDistance(double[] distances)
    {
        double mean = 0;
        for (int k = 0; k < _count; k++)
            mean += _shares[k] * distances[_destinations[k]];
        return mean;
    }

    // At a fixed price the Hessian is the sum of the sources' covariances, which is a Laplacian. The price then moves
    // to keep the budget, which takes off a term of rank one.
    private DenseMatrix Hessian()
    {
        int outcomes = _costs.Length;
        DenseMatrix shares = new(_set.Sources.Length, outcomes);
        double[] byPrice = new double[outcomes];
        foreach ((int row, int source) in _set.Sources.Index())
        {
            double rate = _set.Nominal[source] / _width;
            double[] distances = _set.Distances[source];
            SoftMaximum(distances);
            double mean = MeanDistance(distances);
            for (int k = 0; k < _count; k++)
            {
                shares[row, _destinations[k]] = Math.Sqrt(rate) * _shares[k];
                byPrice[_destinations[k]] += rate * _shares[k] * (distances[_destinations[k]] - mean);
            }
        }

        DenseMatrix hessian = new(outcomes, outcomes);
        new MatrixMultiplier(ComputeThreadPool.Serial, MicroKernel.Widest).AddGram(hessian, -1, shares);
        hessian.MirrorUpper(ComputeThreadPool.Serial);
        for (int j = 0; j < outcomes; j++)
        {
            // A Laplacian's rows sum to 0, which gives the diagonal without cancellation.
            hessian[j, j] = 0;
            hessian[j, j] = -Vectors.Sum(hessian.Row(j));
            Vectors.AddScaled(hessian.Row(j), -byPrice[j] / _spendingRate, byPrice);
        }
        return hessian;
    }
}
