using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DdrocSwarm.Numerics;

/// <summary>A plain double.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Real(double value) : IScalar<Real>, IJet<Real>
{
    public readonly double Value = value;

    public static int Parts => 1;

    public double Size => Math.Abs(Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real From(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Reciprocal(Real value) => new(1 / value.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real TimesUnit(Real a, int part) => a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real a, Real b) => new(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a, Real b) => new(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(Real a, Real b) => new(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(double a, Real b) => new(a * b.Value);

    public static Span<Real> View(Span<double> values) => MemoryMarshal.Cast<double, Real>(values);

    public static Real[] Wrap(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Real>(values).ToArray();

    public static double[] Unwrap(ReadOnlySpan<Real> values) => MemoryMarshal.Cast<Real, double>(values).ToArray();
}
