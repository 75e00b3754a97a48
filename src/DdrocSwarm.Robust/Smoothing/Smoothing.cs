using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>A smooth stand-in for the worst case at some costs.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Threshold">The value at risk s, above which the adversary fills an outcome to its cap.</param>
/// <param name="Adversary">Its gradient, which is a member of the ball.</param>
/// <param name="Response">How fast each of those weights grows with its own cost.</param>
internal sealed record SmoothCase(double Value, double Threshold, double[] Adversary, double[] Response);

/// <summary>The worst case is min over s of s + Σ cap · max(cost − s, 0). A smoothing rounds off the corner of each term.</summary>
internal abstract class Smoothing
{
    /// <summary>Whether the ball is so small that the adversary has no choice worth solving for.</summary>
    public static bool IsPoint(Ball ball) => ball.Radius < 1e-10;

    /// <summary>An outcome's cap. One above 1 never binds, and clipping it keeps a huge radius well scaled.</summary>
    public static double Cap(Ball ball, int outcome) => Math.Min(ball.Cap(outcome), 2);

    public SmoothCase Apply(Ball ball, double[] costs, double width)
    {
        if (IsPoint(ball))
            return new SmoothCase(Weights.Mean(ball.Nominal, costs), 0, [.. ball.Nominal], new double[costs.Length]);

        // The weights' sum falls as s rises. Newton's method finds where it is 1, inside a bracket that grows until it holds that point.
        double[] q = new double[costs.Length], response = new double[costs.Length];
        double low = double.NegativeInfinity, high = double.PositiveInfinity, s = Weights.Mean(ball.Nominal, costs);
        double reach = costs.Max() - costs.Min() + width, value;
        for (int step = 0; ; step++)
        {
            value = s;
            for (int i = 0; i < costs.Length; i++)
            {
                if (Cap(ball, i) is > 0 and double cap)
                {
                    (double term, q[i], response[i]) = Term(costs[i] - s, cap, width);
                    value += term;
                }
            }
            double surplus = Vectors.Sum(q) - 1, next = s + surplus / Vectors.Sum(response);
            (low, high) = surplus > 0 ? (s, high) : (low, s);
            if (double.IsInfinity(high - low))
                next = Math.Clamp(next, s - (reach *= 2), s + reach);
            else if (!(next > low && next < high) || step % 8 == 7)
                next = (low + high) / 2;
            if (!(Math.Abs(surplus) > 1e-14 * Math.Min(ball.Radius, 1) + 2e-16) || next == s || step == 200)
                return new SmoothCase(value, s, q, response);
            s = next;
        }
    }

    /// <summary>The rounded cap · max(excess, 0), with its first and second derivatives.</summary>
    protected abstract (double Value, double Weight, double Response) Term(double excess, double cap, double width);
}
