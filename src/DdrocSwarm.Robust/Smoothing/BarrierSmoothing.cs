namespace DdrocSwarm.Robust;

/// <summary>
/// The central path of the value-at-risk form: the adversary pays width · (log q + log(cap − q)) for nearing its
/// limits.
/// </summary>
internal sealed class BarrierSmoothing : Smoothing
{
    /// <summary>
    /// The weight q that maximises excess · q + width · (log q + log(cap − q)). With the excess negated it is cap − q.
    /// </summary>
    public static double Weight(double excess, double cap, double width)
    {
        double scaledExcess = excess * cap;
        double root = double.Hypot(scaledExcess, 2 * width);
        // Both forms are root − scaledExcess; the first avoids cancellation.
        double difference = scaledExcess > 0 ? 4 * width * width / (root + scaledExcess) : root - scaledExcess;
        return 2 * width * cap / (2 * width + difference);
    }

    protected override (double Value, double Weight, double Rate) Term(double excess, double cap, double width)
    {
        double weight = Weight(excess, cap, width);
        double room = Weight(-excess, cap, width);
        double value = excess * weight + width * (Math.Log(weight) + Math.Log(room));
        double rate = 1 / (width / (weight * weight) + width / (room * room));
        return (value, weight, rate);
    }
}
