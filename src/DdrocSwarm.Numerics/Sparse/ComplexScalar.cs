using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>A complex number.</summary>
internal readonly struct ComplexScalar(double re, double im) : IScalar<ComplexScalar>
{
    public readonly double Re = re;
    public readonly double Im = im;

    public double Size => Math.Abs(Re) + Math.Abs(Im);

    public static ComplexScalar From(double value) => new(value, 0);

    public static ComplexScalar Reciprocal(ComplexScalar value)
    {
        double squaredModulus = value.Re * value.Re + value.Im * value.Im;
        return 1 / squaredModulus * new ComplexScalar(value.Re, -value.Im);
    }

    public static ComplexScalar operator +(ComplexScalar a, ComplexScalar b) => new(a.Re + b.Re, a.Im + b.Im);

    public static ComplexScalar operator -(ComplexScalar a, ComplexScalar b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexScalar operator *(ComplexScalar a, ComplexScalar b) =>
        new(a.Re * b.Re - a.Im * b.Im, a.Re * b.Im + a.Im * b.Re);

    public static ComplexScalar operator *(double a, ComplexScalar b) => new(a * b.Re, a * b.Im);
}
