using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The best quadratic functions on one branch for given rates of the moves, and the delay that they prove.
/// <para>
/// A move's charge is finite only if the curvature does not rise along it, so the branch has one curvature α, between 0
/// and 1. The slope may then rise by at most α for each second of travel, and the higher it is the better. So the
/// slopes follow from their values just inside the entrances, by shortest paths, and the only unknowns are α and a
/// premium on the slope at each entrance. The delay proved is concave in those, and Newton's method maximises it.
/// </para>
/// <para>
/// A soft minimum over the entrances and a barrier on α, of one width, make the maximum smooth in the rates.
/// </para>
/// </summary>
internal sealed class BranchRelaxation
{
    // Far more than a start from the previous rates needs.
    private const int MaxSteps = 100;
    private const int MaxHalvings = 50;

    // Gains are measured in widths. Below the first, Newton's method converges quadratically and the gain may be lost
    // in the rounding of the value, so a full step is taken on trust. Below the second the search is done.
    private const double TrustedGain = 1e-4;
    private const double FinalGain = 1e-15;

    // Armijo's rule.
    private const double SufficientIncrease = 0.1;

    // Keeps the Hessian definite under rounding.
    private const double DiagonalShift = 1e-13;

    // This many widths behind the best entrance, another's weight in the soft minimum is lost in rounding.
    private const double SaturationDistance = 36;

    private static readonly Cholesky Cholesky = new(ComputeThreadPool.Serial);

    private readonly Branch _branch;

    // The index of α among the parameters. The premiums come before it.
    private readonly int _alpha;
    private double[] _parameters;

    // At the parameters last evaluated: each site's slope, its derivatives, and the factor of the negated Hessian.
    private readonly double[] _slopes;
    private readonly double[][] _slopeGradients;
    private readonly DenseMatrix _factor;

    // What the rates make of the inner moves: the detours at each site, and the least waits.
    private readonly double[] _detourRates;
    private double _leastWaitRate;
    private double[] _rates = [];
    private double _width;

    public BranchRelaxation(Branch branch)
    {
        _branch = branch;
        _alpha = branch.Entrances.Length;
        _parameters = new double[ParameterCount];
        _parameters[_alpha] = 0.5;
        _slopes = new double[branch.Sites.Length];
        _slopeGradients = [.. branch.Sites.Select(_ => new double[ParameterCount])];
        _factor = new DenseMatrix(ParameterCount, ParameterCount);
        _detourRates = new double[branch.Sites.Length];
    }

    public int ParameterCount => _alpha + 1;

    /// <summary>Fits the functions to the rates and returns the smoothed delay, or NaN if rounding prevails.</summary>
    public double Maximise(double[] rates, double width)
    {
        SetRates(rates, width);
        double value = Evaluate(_parameters);
        for (int step = 0; ; step++)
        {
            if (!FactorHessian())
                return double.NaN;
            double[] gradient = Gradient();
            double[] direction = [.. gradient];
            Cholesky.ForwardSubstitute(_factor, direction);
            Cholesky.BackSubstitute(_factor, direction);
            double gain = Vectors.Dot(gradient, direction);
            if (gain <= FinalGain * width || step == MaxSteps || LineSearch(value, direction, gain) is not { } next)
                return value;
            value = next;
        }
    }

    /// <summary>Writes the delay's derivative in the rate of each of the branch's moves.</summary>
    public void WriteCharges(Span<double> charges)
    {
        foreach (InnerMove move in _branch.InnerMoves)
            charges[move.Move] = _parameters[_alpha] * move.LeastWait + _slopes[move.From] * move.Detour;
        for (int k = 0; k < _alpha; k++)
            charges[_branch.Entrances[k].Move] = EntranceCharge(_parameters, k);
    }

    /// <summary>Writes R, with RᵀR the weighted Hessian in the rates, into a zeroed row a parameter.</summary>
    public void WriteHessianFactor(double weight, DenseMatrix rows)
    {
        // By the implicit function theorem the Hessian is Gᵀ(−H)⁻¹G, where G holds the charges' derivatives.
        double scale = Math.Sqrt(weight);
        foreach (InnerMove move in _branch.InnerMoves)
        {
            for (int j = 0; j < ParameterCount; j++)
                rows[j, move.Move] = scale * move.Detour * _slopeGradients[move.From][j];
            rows[_alpha, move.Move] += scale * move.LeastWait;
        }
        foreach ((int k, Entrance entrance) in _branch.Entrances.Index())
        {
            rows[k, entrance.Move] = -scale * Overrun(k);
            rows[_alpha, entrance.Move] = scale * EntranceChargeByAlpha(k);
        }
        Cholesky.SolveTransposed(_factor, rows);
    }

    public void WriteFunctions(Quadratic[] functions)
    {
        foreach ((int v, int site) in _branch.Sites.Index())
            functions[site] = new Quadratic(_parameters[_alpha], _slopes[v]);
    }

    private void SetRates(double[] rates, double width)
    {
        _rates = rates;
        _width = width;
        _leastWaitRate = 0;
        Array.Clear(_detourRates);
        foreach (InnerMove move in _branch.InnerMoves)
        {
            _leastWaitRate += rates[move.Move] * move.LeastWait;
            _detourRates[move.From] += rates[move.Move] * move.Detour;
        }
    }

    // Moves the parameters and returns the value there, or leaves all as it was and returns null.
    private double? LineSearch(double value, double[] direction, double gain)
    {
        double length = 1;
        for (int halving = 0; halving < MaxHalvings; halving++, length /= 2)
        {
            double[] trial = Vectors.Plus(_parameters, length, direction);
            if (trial[_alpha] is not (> 0 and < 1))
                continue;
            double trialValue = Evaluate(trial);
            double required = gain < TrustedGain * _width ? -TrustedGain * _width : SufficientIncrease * length * gain;
            if (trialValue - value > required)
            {
                _parameters = trial;
                return trialValue;
            }
        }
        Evaluate(_parameters);
        return null;
    }

    private double Evaluate(double[] parameters)
    {
        double alpha = parameters[_alpha];
        double value = alpha * _leastWaitRate + _width * Math.Log(alpha * (1 - alpha));
        for (int k = 0; k < _alpha; k++)
            value += _rates[_branch.Entrances[k].Move] * EntranceCharge(parameters, k);
        for (int v = 0; v < _slopes.Length; v++)
        {
            _slopes[v] = SoftMinimumSlope(parameters, v, _slopeGradients[v]);
            value += _detourRates[v] * _slopes[v];
        }
        return value;
    }

    // The least slope that any entrance allows at a site. Its derivative in a premium is that entrance's weight.
    private double SoftMinimumSlope(double[] parameters, int v, double[] gradient)
    {
        double least = double.PositiveInfinity;
        for (int k = 0; k < _alpha; k++)
        {
            Entrance entrance = _branch.Entrances[k];
            gradient[k] = parameters[k] + entrance.Time + entrance.WayBack + parameters[_alpha] * SlopeByAlpha(v, k);
            least = Math.Min(least, gradient[k]);
        }
        double total = 0;
        for (int k = 0; k < _alpha; k++)
        {
            double distance = (gradient[k] - least) / _width;
            gradient[k] = distance > SaturationDistance ? 0 : Math.Exp(-distance);
            total += gradient[k];
        }
        gradient[_alpha] = 0;
        for (int k = 0; k < _alpha; k++)
        {
            gradient[k] /= total;
            if (gradient[k] > 0)
                gradient[_alpha] += gradient[k] * SlopeByAlpha(v, k);
        }
        return least - _width * Math.Log(total);
    }

    private double SlopeByAlpha(int v, int k) => _branch.Depths[v][k] - _branch.Entrances[k].WayBack;

    // A premium makes the entrance's term least for a round trip this much longer than the shortest.
    private double Overrun(int k) => _parameters[k] / (1 - _parameters[_alpha]);

    private double EntranceCharge(double[] parameters, int k)
    {
        (_, double time, double wayBack) = _branch.Entrances[k];
        double alpha = parameters[_alpha];
        double atShortest = (time + wayBack) * (time + wayBack) - alpha * wayBack * wayBack;
        return (atShortest - parameters[k] * parameters[k] / (1 - alpha)) / 2;
    }

    private double EntranceChargeByAlpha(int k)
    {
        double wayBack = _branch.Entrances[k].WayBack;
        return -(wayBack * wayBack + Overrun(k) * Overrun(k)) / 2;
    }

    private double[] Gradient()
    {
        double alpha = _parameters[_alpha];
        double[] gradient = new double[ParameterCount];
        gradient[_alpha] = _leastWaitRate + _width / alpha - _width / (1 - alpha);
        for (int k = 0; k < _alpha; k++)
        {
            double rate = _rates[_branch.Entrances[k].Move];
            gradient[k] = -rate * Overrun(k);
            gradient[_alpha] += rate * EntranceChargeByAlpha(k);
        }
        for (int v = 0; v < _slopes.Length; v++)
            Vectors.AddScaled(gradient, _detourRates[v], _slopeGradients[v]);
        return gradient;
    }

    private bool FactorHessian()
    {
        double alpha = _parameters[_alpha];
        _factor.Clear();
        _factor[_alpha, _alpha] = _width / (alpha * alpha) + _width / ((1 - alpha) * (1 - alpha));
        for (int k = 0; k < _alpha; k++)
        {
            double curvature = _rates[_branch.Entrances[k].Move] / (1 - alpha);
            _factor[k, k] += curvature;
            _factor[k, _alpha] += curvature * Overrun(k);
            _factor[_alpha, _alpha] += curvature * Overrun(k) * Overrun(k);
        }
        for (int v = 0; v < _slopes.Length; v++)
            AddSoftMinimumCurvature(v);
        for (int j = 0; j < ParameterCount; j++)
            _factor[j, j] *= 1 + DiagonalShift;
        return Cholesky.Factor(_factor);
    }

    // The covariance of the entrances' derivatives, summed pair by pair so that nothing cancels.
    private void AddSoftMinimumCurvature(int v)
    {
        double[] weights = _slopeGradients[v];
        for (int k = 0; k < _alpha; k++)
        {
            if (weights[k] == 0)
                continue;
            for (int l = k + 1; l < _alpha; l++)
            {
                if (weights[l] == 0)
                    continue;
                double curvature = _detourRates[v] * weights[k] * weights[l] / _width;
                double difference = SlopeByAlpha(v, k) - SlopeByAlpha(v, l);
                _factor[k, k] += curvature;
                _factor[l, l] += curvature;
                _factor[k, l] -= curvature;
                _factor[k, _alpha] += curvature * difference;
                _factor[l, _alpha] -= curvature * difference;
                _factor[_alpha, _alpha] += curvature * difference * difference;
            }
        }
    }
}
