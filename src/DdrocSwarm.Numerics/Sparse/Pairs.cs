using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DdrocSwarm.Numerics;

/// <summary>An entry of a sparse matrix and its mirror image, with arithmetic on each of the two.</summary>
internal interface IPair<TPair> where TPair : struct, IPair<TPair>
{
    static abstract TPair Swapped(TPair pair);

    static abstract TPair operator -(TPair a, TPair b);

    static abstract TPair operator *(TPair a, TPair b);
}

/// <summary>Two scalars of any kind.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ScalarPair<T>(T lower, T upper) : IPair<ScalarPair<T>> where T : struct, IScalar<T>
{
    private readonly T _lower = lower;
    private readonly T _upper = upper;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarPair<T> Swapped(ScalarPair<T> pair) => new(pair._upper, pair._lower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarPair<T> operator -(ScalarPair<T> a, ScalarPair<T> b) =>
        new(a._lower - b._lower, a._upper - b._upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarPair<T> operator *(ScalarPair<T> a, ScalarPair<T> b) =>
        new(a._lower * b._lower, a._upper * b._upper);
}

/// <summary>Two reals in one vector.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct RealPair(Vector128<double> lanes) : IPair<RealPair>
{
    private readonly Vector128<double> _lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealPair Swapped(RealPair pair) => new(Vector128.Shuffle(pair._lanes, Vector128.Create(1, 0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealPair operator -(RealPair a, RealPair b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealPair operator *(RealPair a, RealPair b) => new(a._lanes * b._lanes);
}

/// <summary>Two dual numbers in one vector: value, slope, value, slope.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct DualPair(Vector256<double> lanes) : IPair<DualPair>
{
    private readonly Vector256<double> _lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DualPair Swapped(DualPair pair) => new(Vector256.Shuffle(pair._lanes, Vector256.Create(2, 3, 0, 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DualPair operator -(DualPair a, DualPair b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DualPair operator *(DualPair a, DualPair b)
    {
        Vector256<double> slopesOfB = b._lanes & Vector256.Create(0, -1, 0, -1).AsDouble();
        return new(a._lanes * Values(b._lanes) + Values(a._lanes) * slopesOfB);
    }

    // Each value in its own lane and in that of its slope.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Values(Vector256<double> lanes) =>
        Vector256.Shuffle(lanes, Vector256.Create(0, 0, 2, 2));
}
