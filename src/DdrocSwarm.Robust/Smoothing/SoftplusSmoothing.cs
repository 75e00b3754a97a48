namespace DdrocSwarm.Robust;

/// <summary>
/// Rounds each corner over a width in the costs' own units. Its error dies off exponentially, which suits a local
/// search.
/// </summary>
internal sealed class SoftplusSmoothing : Smoothing
{
    // This many widths from the corner, exp(−distance) is lost in the rounding of 1.
    private const double SaturationDistance = 36;

    /// <summary>The rounded cap · max(excess, 0), with its first and second derivatives.</summary>
    public static (double Value, double Weight, double Rate) Softplus(double excess, double cap, double width)
    {
        double distance = Math.Abs(excess) / width;
        if (distance > SaturationDistance)
            return excess > 0 ? (cap * excess, cap, 0) : (0, 0, 0);
        double tail = Math.Exp(-distance);
        double sigmoid = 1 / (1 + tail);
        double value = cap * (Math.Max(excess, 0) + width * Math.Log(1 + tail));
        double weight = cap * (excess > 0 ? sigmoid : tail * sigmoid);
        double rate = cap * tail * sigmoid * sigmoid / width;
        return (value, weight, rate);
    }

    protected override (double Value, double Weight, double Rate) Term(double excess, double cap, double width) =>
        Softplus(excess, cap, width);
}
