using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>A dual number: a value and its exact derivative along one direction. Nest it for the second.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Dual<T>(T value, T slope) : IScalar<Dual<T>> where T : struct, IScalar<T>
{
    public readonly T Value = value;
    public readonly T Slope = slope;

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
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) =>
        new(a.Value * b.Value, a.Value * b.Slope + a.Slope * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator *(double a, Dual<T> b) => new(a * b.Value, a * b.Slope);
}
