using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>The mind of the adaptive adversary. It knows the ball and the delays of its own incidents, and nothing of the plan or the robots.</summary>
internal sealed class AdaptiveStrategy(double[] nominal, double radius)
{
    private readonly Ball _ball = Ball.FromWeights(nominal, radius);
    private readonly double[] _counts = new double[nominal.Length], _sums = new double[nominal.Length];

    public void Learn(Findings findings)
    {
        foreach ((int site, double delay) in findings.Delays)
            (_counts[site], _sums[site]) = (_counts[site] + 1, _sums[site] + delay);
    }

    /// <summary>
    /// The worst member for the means seen so far, with a site never tried taken for the worst. A shrinking part stays
    /// nominal so that it keeps learning; a mixture of members is a member.
    /// </summary>
    public double[] Choose(int epoch)
    {
        IReadOnlyList<double> greedy =
            _ball.WorstDistribution(Vectors.Of(nominal.Length, site => _counts[site] > 0 ? _sums[site] / _counts[site] : double.MaxValue));
        double exploring = 1.0 / (1 << epoch);
        return Vectors.Of(nominal.Length, site => (1 - exploring) * greedy[site] + exploring * nominal[site]);
    }
}
