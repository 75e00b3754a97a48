using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>
/// How the adaptive adversary chooses. It knows the ball and the delays of its own incidents, and nothing of the plan
/// or the robots.
/// </summary>
internal sealed class AdaptiveStrategy(Ball ball)
{
    private readonly double[] _counts = new double[ball.Count];
    private readonly double[] _sums = new double[ball.Count];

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
        IReadOnlyList<double> greedy = ball.WorstDistribution(Vectors.Of(ball.Count, MeanDelay));
        double exploring = 1.0 / (1 << epoch);
        return Weights.Mix(exploring, ball.Nominal, greedy);
    }

    // A site never tried is taken for the worst.
    private double MeanDelay(int site) => _counts[site] > 0 ? _sums[site] / _counts[site] : double.MaxValue;
}
