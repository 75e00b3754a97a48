using System.Runtime.CompilerServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Fixed bins of delay, sixteen to each doubling, that owe nothing to any plan. Measured histograms and the theory
/// share them. Bin 0 starts at 0, and the last has no end.
/// </summary>
internal static class DelayGrid
{
    public const int Bins = 1280;
    public const int PerOctave = 16;

    /// <summary>The top 16 bits of a positive double, its exponent and 4 more, rise with it and name its bin.</summary>
    private const int KeyShift = 48;

    /// <summary>The key of 2⁻³⁰, a nanosecond. A double's exponent is stored plus 1023.</summary>
    private const long FirstKey = (1023 - 30) * PerOctave;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BinOf(double delay) =>
        (int)Math.Clamp((BitConverter.DoubleToInt64Bits(delay) >> KeyShift) - FirstKey, 0, Bins - 1);

    /// <summary>The least delay that falls in a bin or a later one; in steps, a whole number.</summary>
    public static double Edge(int bin, Clock clock)
    {
        double edge = bin == 0 ? 0 : BitConverter.Int64BitsToDouble((FirstKey + bin) << KeyShift);
        return clock == Clock.Steps ? Math.Ceiling(edge) : edge;
    }
}
