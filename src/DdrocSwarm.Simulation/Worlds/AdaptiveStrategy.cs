using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>
/// How the adaptive adversary chooses. It knows the ball and the delays of its own incidents, and nothing of the plan
/// or the robots.
/// </summary>
internal sealed class AdaptiveStrategy(double[] nominal, double radius)
{
    private readonly Ball _ball = Ball.FromWeights(nominal, radius);
    private readonly double[] _counts = new double[nominal.Length];
    private readonly double[] _sums = new double[nominal.Length];

    public void Learn(ObservedDelays observed)
    {
        foreach ((int site, double delay) in observed.Delays)
        {
            _counts[site]++;
            _sums[site] += delay;
        }
    }

    /// <summary>
    /// The worst member for the means seen so far. A shrinking part stays nominal so that it keeps learning;
    /// a mixture of members is a member.
    /// </summary>
    public double[] Choose(int epoch)
    {
        IReadOnlyList<double> greedy = _ball.WorstDistribution(Vectors.Of(nominal.Length, MeanDelay));
        double exploring = 1.0 / (1 << epoch);
        return Vectors.Of(nominal.Length, site => (1 - exploring) * greedy[site] + exploring * nominal[site]);
    }

    // A site never tried is taken for the worst.
    private double MeanDelay(int site) => _counts[site] > 0 ? _sums[site] / _counts[site] : double.MaxValue;
}
