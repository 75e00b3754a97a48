namespace DdrocSwarm.Robust;

/// <summary>What is known of the optimum at one point of a solve.</summary>
/// <param name="Upper">The exact worst case of the best decision so far.</param>
/// <param name="Lower">A value that no decision can beat, or null where nothing is proved.</param>
public readonly record struct Bounds(double Upper, double? Lower)
{
    /// <summary>The distance between the bounds relative to the upper one; infinite without a lower bound.</summary>
    public double Gap => Lower switch
    {
        null => double.PositiveInfinity,
        double lower when lower >= Upper => 0,
        double lower => (Upper - lower) / Math.Abs(Upper),
    };
}
