using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// A local search for the chains of one or more zones against one ball: L-BFGS on a smoothed worst case, in stages that
/// narrow the smoothing. Given visit shares enter as an augmented Lagrangian that tightens from stage to stage.
/// </summary>
internal sealed class ChainOptimizer
{
    private readonly (ChainFamily Family, ChainAlgebra Algebra, double[]? Visits, Range Sites, Range Parameters)[] _parts;
    private readonly double[] _delays, _misses, _prices;
    private readonly Ball _ball;
    private readonly CancellationToken _cancellation;
    private double _scale, _width, _stiffness = 1;

    /// <summary>The ball spans the parts' sites end to end, and then sites whose delays are <paramref name="settled"/>.</summary>
    public ChainOptimizer(IReadOnlyList<(ChainFamily Family, double[] Shares, double[]? Visits)> parts,
        double[] settled, Ball ball, Clock clock, CancellationToken cancellation)
    {
        int sites = 0, parameters = 0;
        _parts = [.. parts.Select(part => (part.Family, new ChainAlgebra(part.Family.Shape, clock), part.Visits,
            sites..(sites += part.Family.Shape.Sites.Length), parameters..(parameters += part.Shares.Length)))];
        (_delays, _misses, _prices) = ([.. new double[sites], .. settled], new double[sites], new double[sites]);
        (_ball, _cancellation, Shares) = (ball, cancellation, [.. parts.Select(part => part.Shares)]);
    }

    /// <summary>Each part's pot shares.</summary>
    public double[][] Shares { get; private set; }

    /// <summary>The worst case after the last stage, plus the price of any visit shares still missed.</summary>
    public double Merit { get; private set; }

    /// <summary>Descends with the corners of the worst case rounded over the given share of it.</summary>
    public void Stage(double width, int evaluations)
    {
        // A parameter at 0 has no gradient, so every stage begins with each move slightly open.
        double[] x = [.. _parts.SelectMany((part, k) => part.Family.Parameters(part.Family.Shares([.. Shares[k].Select(share => share + width / 100)])))];
        Measure(x);
        _scale = Math.Max(_ball.WorstCase(_delays), 1e-9 * _delays.Max());
        (_width, _stiffness) = (width * _scale, 4 * _stiffness);
        x = Lbfgs.Minimise(Objective, x, evaluations, width / 300, reach: 0.5);
        Shares = [.. _parts.Select(part => part.Family.SharesAt(x.AsSpan(part.Parameters)))];
        Merit = Measure(x) + _ball.WorstCase(_delays);
        Vectors.AddScaled(_prices, _stiffness * _scale, _misses);
    }

    private double Objective(double[] x, double[] gradient)
    {
        _cancellation.ThrowIfCancellationRequested();
        double penalty = Measure(x);
        if (!Array.TrueForAll(_delays, delay => delay >= 0 && double.IsFinite(delay)))
            return double.NaN;
        SmoothCase smooth = new SoftplusSmoothing().Apply(_ball, _delays, _width);
        double[] prices = Vectors.Plus(_prices, _stiffness * _scale, _misses);
        foreach ((ChainFamily family, ChainAlgebra algebra, double[]? visits, Range sites, Range parameters) in _parts)
            family.PullBack(x.AsSpan(parameters),
                algebra.Gradient(smooth.Adversary.AsSpan(sites), visits is null ? [] : prices.AsSpan(sites)), gradient.AsSpan(parameters));
        return smooth.Value + penalty;
    }

    // Fills in the delays and how far each visit share is off in relative terms, and returns the penalty for that.
    private double Measure(double[] x)
    {
        double penalty = 0;
        foreach ((ChainFamily family, ChainAlgebra algebra, double[]? visits, Range sites, Range parameters) in _parts)
        {
            algebra.Delays(family.Probabilities(family.SharesAt(x.AsSpan(parameters)), leaky: true)).CopyTo(_delays.AsSpan(sites));
            double[] shares = visits is null ? [] : algebra.SiteShares;
            for (int site = 0, at = sites.Start.Value; visits is not null && site < visits.Length; site++, at++)
            {
                _misses[at] = shares[site] / visits[site] - 1;
                penalty += visits[site] * _misses[at] * (_prices[at] + _stiffness * _scale * _misses[at] / 2);
            }
        }
        return penalty;
    }
}
