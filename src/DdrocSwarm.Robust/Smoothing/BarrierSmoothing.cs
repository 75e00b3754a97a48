namespace DdrocSwarm.Robust;

/// <summary>The central path of the value-at-risk form: the adversary pays width · (log q + log(cap − q)) for nearing its limits.</summary>
internal sealed class BarrierSmoothing : Smoothing
{
    /// <summary>The weight that maximises excess · q + width · (log q + log(cap − q)). With the excess negated it is cap − q.</summary>
    public static double Weight(double excess, double cap, double width)
    {
        double pull = excess * cap, root = double.Hypot(pull, 2 * width);
        return 2 * width * cap / (2 * width + (pull > 0 ? 4 * width * width / (root + pull) : root - pull));
    }

    protected override (double Value, double Weight, double Response) Term(double excess, double cap, double width)
    {
        double q = Weight(excess, cap, width), room = Weight(-excess, cap, width);
        return (excess * q + width * (Math.Log(q) + Math.Log(room)), q, 1 / (width / (q * q) + width / (room * room)));
    }
}
