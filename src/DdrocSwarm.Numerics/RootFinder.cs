namespace DdrocSwarm.Numerics;

/// <summary>Newton's method for the root of a falling function, safeguarded by a bracket.</summary>
internal static class RootFinder
{
    // More than bisection alone needs to run through the digits of a double.
    private const int MaxIterations = 300;

    /// <summary>
    /// Returns a point where the value is within the tolerance of 0, or as near as rounding allows. The function's last
    /// call is at that point. Until the root is bracketed, steps are at most <paramref name="maxStep"/>, which doubles.
    /// </summary>
    public static double OfFalling(
        Func<double, (double Value, double Slope)> function, double x, double maxStep, double tolerance)
    {
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double lastSize = double.PositiveInfinity;
        for (int iteration = 0; ; iteration++)
        {
            (double value, double slope) = function(x);
            if (value > 0)
                low = x;
            else
                high = x;

            double next = x + value / Math.Abs(slope);
            bool isDone = !(Math.Abs(value) > tolerance) || next == x || iteration == MaxIterations;
            if (double.IsInfinity(high - low))
            {
                next = Math.Clamp(next, x - maxStep, x + maxStep);
                maxStep *= 2;
            }
            else if (!(next > low && next < high) || Math.Abs(value) > lastSize / 2)
            {
                next = (low + high) / 2;
            }
            if (isDone || next == x)
                return x;
            x = next;
            lastSize = Math.Abs(value);
        }
    }
}
