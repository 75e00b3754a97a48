namespace DdrocSwarm.Robust;

/// <summary>
/// The paper's Theorem 1: each term is cap · λ · exp(excess/λ − 1), minimised over its own λ behind the barrier −width · log λ.
/// The minimiser lies above the excess, so the exponent is negative and cannot overflow.
/// </summary>
internal sealed class ExponentialSmoothing : Smoothing
{
    protected override (double Value, double Weight, double Response) Term(double excess, double cap, double width)
    {
        double lambda = Multiplier(excess, width / cap), ratio = excess / lambda, q = cap * Math.Exp(ratio - 1);
        return (lambda * q - width * Math.Log(lambda), q, q * width / (lambda * (q * ratio * ratio * lambda + width)));
    }

    // Solves exp(excess/λ − 1) · (λ − excess) = level in the logarithm of λ − max(excess, 0), in which the left side rises.
    private static double Multiplier(double excess, double level)
    {
        double floor = Math.Max(excess, 0), below = Math.Max(-excess, 0), logLevel = Math.Log(level);
        double high = Math.Log(Math.Max(below, 8 * level)), low = high - 8, t = high - 1;
        for (int step = 0; step < 60; step++)
        {
            double margin = Math.Exp(t), lambda = floor + margin, miss = excess / lambda - 1 + Math.Log(margin + below) - logLevel;
            (low, high) = miss < 0 ? (t, high) : (low, t);
            double next = t - miss / (margin * (1 / (margin + below) - excess / (lambda * lambda)));
            if (Math.Abs(next - t) < 1e-9)
                return floor + Math.Exp(next);
            t = next > low && next < high ? next : (low + high) / 2;
        }
        return floor + Math.Exp(t);
    }
}
