namespace DdrocSwarm.Robust;

/// <summary>
/// The paper's Theorem 1: each term is cap · λ · exp(excess/λ − 1), minimised over its own λ behind the barrier
/// −width · log λ. The minimiser lies above the excess, so the exponent is negative and cannot overflow.
/// </summary>
internal sealed class ExponentialSmoothing : Smoothing
{
    // Enough for bisection alone to narrow the bracket to rounding.
    private const int MaxIterations = 60;

    // Newton's method doubles the digits, so the step after one this short would be lost in rounding.
    private const double StepTolerance = 1e-9;

    // Once the margin passes −excess the exponential is at least e⁻², which is above 1/8, so this brackets the root.
    private const double UpperBracketFactor = 8;

    // How far below that, in the logarithm, bisection looks when a Newton step leaves the bracket.
    private const double BracketWidth = 8;

    protected override (double Value, double Weight, double Rate) Term(double excess, double cap, double width)
    {
        double lambda = Multiplier(excess, width / cap);
        double ratio = excess / lambda;
        double weight = cap * Math.Exp(ratio - 1);
        double value = lambda * weight - width * Math.Log(lambda);
        double rate = weight * width / (lambda * (weight * ratio * ratio * lambda + width));
        return (value, weight, rate);
    }

    // Solves exp(excess/λ − 1) · (λ − excess) = level. The unknown is the logarithm of the margin λ − max(excess, 0),
    // in which the left side rises.
    private static double Multiplier(double excess, double level)
    {
        double positivePart = Math.Max(excess, 0);
        double negativePart = Math.Max(-excess, 0);
        double logLevel = Math.Log(level);
        double high = Math.Log(Math.Max(negativePart, UpperBracketFactor * level));
        double low = high - BracketWidth;
        double logMargin = high - 1;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double margin = Math.Exp(logMargin);
            double lambda = positivePart + margin;
            double residual = excess / lambda - 1 + Math.Log(margin + negativePart) - logLevel;
            if (residual < 0)
                low = logMargin;
            else
                high = logMargin;

            double slope = margin * (1 / (margin + negativePart) - excess / (lambda * lambda));
            double next = logMargin - residual / slope;
            if (Math.Abs(next - logMargin) < StepTolerance)
                return positivePart + Math.Exp(next);
            logMargin = next > low && next < high ? next : (low + high) / 2;
        }
        return positivePart + Math.Exp(logMargin);
    }
}
