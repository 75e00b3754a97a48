using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The worst-case delay of the chains of one or more zones against one ball. Given visit shares enter as an
/// augmented Lagrangian that tightens from stage to stage.
/// </summary>
internal sealed class DelayObjective : IDesignObjective
{
    private const double PenaltyGrowth = 4;

    /// <summary>The scale is kept above this share of the longest delay, in case the worst case is 0.</summary>
    private const double LeastScale = 1e-9;

    private readonly ChainAlgebra[] _algebras;
    private readonly double[]?[] _visits;
    private readonly Range[] _sites;
    private readonly Ball _ball;
    private readonly double[] _delays;

    // For each site, by how much its visit share is off in relative terms.
    private readonly double[] _violations;
    private double _scale;
    private double _width;

    /// <summary>The ball spans the chains' sites end to end, and then any sites whose delays are fixed.</summary>
    public DelayObjective(ChainFamily[] families, Zone[] zones, double[] fixedDelays, Ball ball)
    {
        IEnumerable<SiteMap> maps = zones.Select(zone => zone.Map);
        _algebras = [.. families.Zip(maps, (family, map) => new ChainAlgebra(family.Shape, map.Clock, map.Conditions))];
        _visits = [.. zones.Select(zone => zone.Shares)];
        _sites = Ranges.EndToEnd(families.Select(family => family.Shape.Sites.Length));
        _ball = ball;
        int sites = _sites[^1].End.Value;
        _delays = [.. new double[sites], .. fixedDelays];
        _violations = new double[sites];
        Multipliers = new double[sites];
    }

    /// <summary>The multiplier of each site's visit share, which every stage updates in place.</summary>
    public double[] Multipliers { get; init; }

    /// <summary>
    /// The weight of the squared violations, relative to the worst case. Every stage raises it first.
    /// </summary>
    public double Penalty { get; set; } = 1;

    /// <summary>
    /// Whether the value is the logarithm of the worst case. The visit shares' terms stay outside the logarithm, which
    /// would make a large violation cheap.
    /// </summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>The worst case of the chains that were measured last.</summary>
    public double WorstCase => _ball.WorstCase(_delays);

    public void BeginStage(double[][] probabilities, double width)
    {
        Measure(probabilities);
        _scale = Math.Max(_ball.WithLimits(null).WorstCase(_delays), LeastScale * _delays.Max());
        _width = width * _scale;
        Penalty *= PenaltyGrowth;
    }

    public double Evaluate(double[][] probabilities, double[][] gradients)
    {
        double lagrangian = Measure(probabilities);
        if (!Array.TrueForAll(_delays, delay => delay >= 0 && double.IsFinite(delay)))
            return double.NaN;
        SmoothCase smooth = _ball.Smoothed(_delays, _width);
        double[] prices = Vectors.Plus(Multipliers, Penalty * _scale, _violations);
        double[] weights = smooth.Adversary;
        if (IsLogarithmic)
        {
            weights = [.. weights.Select(weight => weight / smooth.Value)];
            prices = [.. prices.Select(price => price / _scale)];
        }
        for (int k = 0; k < _algebras.Length; k++)
        {
            ReadOnlySpan<double> ownPrices = _visits[k] is null ? [] : prices.AsSpan(_sites[k]);
            gradients[k] = _algebras[k].Gradient(weights.AsSpan(_sites[k]), ownPrices);
        }
        return Total(smooth.Value, lagrangian);
    }

    /// <summary>The worst case, plus the price of any visit shares still missed.</summary>
    public double EndStage(double[][] probabilities)
    {
        double lagrangian = Measure(probabilities);
        double merit = Total(WorstCase, lagrangian);
        Vectors.AddScaled(Multipliers, Penalty * _scale, _violations);
        return merit;
    }

    private double Total(double delay, double lagrangian) =>
        IsLogarithmic ? Math.Log(delay) + lagrangian / _scale : delay + lagrangian;

    // Fills in the delays and the violations, and returns the augmented Lagrangian's terms for those.
    private double Measure(double[][] probabilities)
    {
        double terms = 0;
        for (int k = 0; k < _algebras.Length; k++)
        {
            _algebras[k].Delays(probabilities[k]).CopyTo(_delays.AsSpan(_sites[k]));
            if (_visits[k] is not { } wanted)
                continue;
            double[] shares = _algebras[k].SiteShares;
            for (int site = 0; site < wanted.Length; site++)
            {
                int at = _sites[k].Start.Value + site;
                double violation = shares[site] / wanted[site] - 1;
                _violations[at] = violation;
                terms += wanted[site] * violation * (Multipliers[at] + Penalty * _scale * violation / 2);
            }
        }
        return terms;
    }
}
