using MathNet.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The exact confidence limit of a binomial probability.</summary>
internal static class ClopperPearson
{
    // About as fine as the binomial tail can be evaluated.
    private const double RelativeTolerance = 1e-13;

    /// <summary>The probability at which so few successes have chance <paramref name="alpha"/>, by bisection.</summary>
    public static double UpperLimit(double successes, double trials, double alpha)
    {
        double low = successes / trials;
        double high = 1;
        while (high - low > RelativeTolerance * high)
        {
            double middle = (low + high) / 2;
            double lowerTail = SpecialFunctions.BetaRegularized(trials - successes, successes + 1, 1 - middle);
            if (lowerTail > alpha)
                low = middle;
            else
                high = middle;
        }
        return high;
    }
}
