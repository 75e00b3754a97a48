using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DdrocSwarm.Patrols;

/// <summary>A chance for each of eight sites, so that one pass over a chain serves them all.</summary>
internal readonly struct Vector8(Vector256<double> low, Vector256<double> high)
{
    public const int Lanes = 8;

    private const int HalfLanes = Lanes / 2;

    /// <summary>The product of two chances this small is still a normal number.</summary>
    private const double Negligible = 1e-150;

    private readonly Vector256<double> _low = low;
    private readonly Vector256<double> _high = high;

    public static Vector8 One => new(Vector256<double>.One, Vector256<double>.One);

    public double this[int lane] => lane < HalfLanes ? _low[lane] : _high[lane - HalfLanes];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector8 operator +(Vector8 a, Vector8 b) => new(a._low + b._low, a._high + b._high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector8 operator *(double a, Vector8 b) => new(b._low * a, b._high * a);

    public Vector8 With(int lane, double value) => lane < HalfLanes
        ? new(_low.WithElement(lane, value), _high)
        : new(_low, _high.WithElement(lane - HalfLanes, value));

    /// <summary>Chances too small to matter set to 0, before they turn subnormal and slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector8 Flushed()
    {
        Vector256<double> least = Vector256.Create(Negligible);
        return new(_low & Vector256.GreaterThan(_low, least), _high & Vector256.GreaterThan(_high, least));
    }
}
