namespace DdrocSwarm.Robust;

/// <summary>Rounds each corner over a width in the costs' own units. Its error dies off exponentially, which suits a local search.</summary>
internal sealed class SoftplusSmoothing : Smoothing
{
    protected override (double Value, double Weight, double Response) Term(double excess, double cap, double width)
    {
        double distance = Math.Abs(excess) / width;
        if (distance > 36)
            return excess > 0 ? (cap * excess, cap, 0) : (0, 0, 0);
        double tail = Math.Exp(-distance), near = 1 / (1 + tail);
        return (cap * (Math.Max(excess, 0) + width * Math.Log(1 + tail)), cap * (excess > 0 ? near : tail * near), cap * tail * near * near / width);
    }
}
