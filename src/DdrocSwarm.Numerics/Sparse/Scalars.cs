using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DdrocSwarm.Numerics;

/// <summary>The arithmetic that a sparse factorisation needs, so that one source gives values, derivatives and Laplace transforms.</summary>
internal interface IScalar<T> where T : struct, IScalar<T>
{
    /// <summary>A rough size, for choosing pivots.</summary>
    double Size { get; }

    static abstract T From(double value);

    static abstract T Reciprocal(T value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(double a, T b);
}

[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Real(double value) : IScalar<Real>
{
    public readonly double Value = value;

    public double Size => Math.Abs(Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real From(double value) => new(value);

    public static Real Reciprocal(Real value) => new(1 / value.Value);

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

/// <summary>A value and its exact derivative along one direction. Nest it for second derivatives.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Dual<T>(T value, T slope) : IScalar<Dual<T>> where T : struct, IScalar<T>
{
    public readonly T Value = value, Slope = slope;

    public double Size => Value.Size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> From(double value) => new(T.From(value), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Reciprocal(Dual<T> value)
    {
        T inverse = T.Reciprocal(value.Value);
        return new(inverse, -1.0 * (value.Slope * inverse * inverse));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) => new(a.Value * b.Value, a.Value * b.Slope + a.Slope * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator *(double a, Dual<T> b) => new(a * b.Value, a * b.Slope);
}

/// <summary>A complex number.</summary>
internal readonly struct ComplexScalar(double re, double im) : IScalar<ComplexScalar>
{
    public readonly double Re = re, Im = im;

    public double Size => Math.Abs(Re) + Math.Abs(Im);

    public static ComplexScalar From(double value) => new(value, 0);

    public static ComplexScalar Reciprocal(ComplexScalar value) => 1 / (value.Re * value.Re + value.Im * value.Im) * new ComplexScalar(value.Re, -value.Im);

    public static ComplexScalar operator +(ComplexScalar a, ComplexScalar b) => new(a.Re + b.Re, a.Im + b.Im);

    public static ComplexScalar operator -(ComplexScalar a, ComplexScalar b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexScalar operator *(ComplexScalar a, ComplexScalar b) => new(a.Re * b.Re - a.Im * b.Im, a.Re * b.Im + a.Im * b.Re);

    public static ComplexScalar operator *(double a, ComplexScalar b) => new(a * b.Re, a * b.Im);
}
