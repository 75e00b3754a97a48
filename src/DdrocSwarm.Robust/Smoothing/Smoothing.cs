using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The worst case of a density-ratio set is min over s of s + Σ cap · max(cost − s, 0), where the threshold s is the
/// value at risk. A smoothing rounds off the corner of each term.
/// </summary>
internal abstract class Smoothing
{
    // More than bisection alone needs to run through the digits of a double.
    private const int MaxIterations = 200;

    // Newton's method can creep where the weights saturate, so one step in this many bisects.
    private const int BisectionPeriod = 8;

    // The weights must sum to 1 far within the room that the radius leaves, but cannot do so within one rounding.
    private const double RelativeTolerance = 1e-14;
    private const double RoundingTolerance = 2e-16;

    /// <summary>
    /// Minimises over the threshold. The weights' sum falls as the threshold rises, and Newton's method finds where it
    /// is 1, inside a bracket that grows until it holds that point.
    /// </summary>
    public (SmoothCase Case, double Threshold) Minimise(DensityRatioSet set, double[] costs, double width)
    {
        double nominalMean = Weights.Mean(set.Nominal, costs);
        double[] rates = new double[costs.Length];
        if (set.IsPoint)
            return (new SmoothCase(nominalMean, [.. set.Nominal], new DiagonalHessian(rates)), 0);

        double[] weights = new double[costs.Length];
        double tolerance = RelativeTolerance * Math.Min(set.Radius, 1) + RoundingTolerance;
        double threshold = nominalMean;
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double maxStep = costs.Max() - costs.Min() + width;
        for (int iteration = 0; ; iteration++)
        {
            double value = Evaluate(threshold);
            double surplus = Vectors.Sum(weights) - 1;
            if (surplus > 0)
                low = threshold;
            else
                high = threshold;

            double next = threshold + surplus / Vectors.Sum(rates);
            if (double.IsInfinity(high - low))
            {
                maxStep *= 2;
                next = Math.Clamp(next, threshold - maxStep, threshold + maxStep);
            }
            else if (!(next > low && next < high) || (iteration + 1) % BisectionPeriod == 0)
            {
                next = (low + high) / 2;
            }

            if (!(Math.Abs(surplus) > tolerance) || next == threshold || iteration == MaxIterations)
                return (new SmoothCase(value, weights, new DiagonalHessian(rates)), threshold);
            threshold = next;
        }

        // Returns the value at a threshold, and writes the weights and their rates there.
        double Evaluate(double s)
        {
            double sum = s;
            for (int i = 0; i < costs.Length; i++)
            {
                double cap = set.ClippedCap(i);
                if (cap > 0)
                {
                    (double term, weights[i], rates[i]) = Term(costs[i] - s, cap, width);
                    sum += term;
                }
            }
            return sum;
        }
    }

    /// <summary>The rounded cap · max(excess, 0), with its first and second derivatives.</summary>
    protected abstract (double Value, double Weight, double Rate) Term(double excess, double cap, double width);
}
