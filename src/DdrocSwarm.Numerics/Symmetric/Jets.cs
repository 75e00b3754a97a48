using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DdrocSwarm.Numerics;

/// <summary>
/// A number with some of its exact derivatives, held as consecutive doubles so that one vector instruction works on
/// them all. It is the sum of its parts, each times a unit: 1 for the value, and ε, η or εη, where ε² = η² = 0.
/// </summary>
internal interface IJet<T> where T : unmanaged, IJet<T>
{
    /// <summary>The doubles in one number.</summary>
    static abstract int Parts { get; }

    static abstract T Reciprocal(T a);

    /// <summary>The number times the unit of one part.</summary>
    static abstract T TimesUnit(T a, int part);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    /// <summary>In a loop, the factor that stays the same should be the first.</summary>
    static abstract T operator *(T a, T b);
}

/// <summary>
/// A dual number: a value and its derivative along one direction. Unlike <see cref="Dual{T}"/> it is one vector, and
/// its products may be fused, so the two round differently.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Jet1(Vector128<double> parts) : IJet<Jet1>
{
    private readonly Vector128<double> _parts = parts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet1(double value, double slope) : this(Vector128.Create(value, slope))
    {
    }

    public static int Parts => 2;

    public double Value => _parts[0];

    public double Slope => _parts[1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet1 Reciprocal(Jet1 a)
    {
        double inverse = 1 / a.Value;
        return new Jet1(inverse, -a.Slope * inverse * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet1 TimesUnit(Jet1 a, int part) => part == 0 ? a : new Jet1(TimesEpsilon(a._parts));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet1 operator +(Jet1 a, Jet1 b) => new(a._parts + b._parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet1 operator -(Jet1 a, Jet1 b) => new(a._parts - b._parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet1 operator *(Jet1 a, Jet1 b) =>
        new(Vector128.MultiplyAddEstimate(Vector128.Create(a.Slope), TimesEpsilon(b._parts), a.Value * b._parts));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> TimesEpsilon(Vector128<double> a) =>
        Sse2.IsSupported ? Sse2.UnpackLow(default, a) : Vector128.Create(0, a[0]);
}

/// <summary>A hyper-dual number: a value, its derivatives along two directions, and the mixed second one.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Jet2(Vector256<double> parts) : IJet<Jet2>
{
    private readonly Vector256<double> _parts = parts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet2(double value, double first, double second, double mixed)
        : this(Vector256.Create(value, first, second, mixed))
    {
    }

    public static int Parts => 4;

    public double Value => _parts[0];

    public double First => _parts[1];

    public double Second => _parts[2];

    public double Mixed => _parts[3];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet2 Reciprocal(Jet2 a)
    {
        double inverse = 1 / a.Value;
        Jet2 relative = new(a._parts * inverse);
        double mixed = 2 * relative.First * relative.Second - relative.Mixed;
        return new Jet2(Vector256.Create(1, -relative.First, -relative.Second, mixed) * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet2 TimesUnit(Jet2 a, int part)
    {
        Vector256<double> product = (part & 1) == 0 ? a._parts : TimesEpsilon(a._parts);
        return new Jet2((part & 2) == 0 ? product : TimesEta(product));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet2 operator +(Jet2 a, Jet2 b) => new(a._parts + b._parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet2 operator -(Jet2 a, Jet2 b) => new(a._parts - b._parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet2 operator *(Jet2 a, Jet2 b)
    {
        Vector256<double> shifted = TimesEpsilon(b._parts);
        var withoutEta = Vector256.MultiplyAddEstimate(Vector256.Create(a.First), shifted, a.Value * b._parts);
        var withEta = Vector256.MultiplyAddEstimate(Vector256.Create(a.Mixed), shifted, a.Second * b._parts);
        return new Jet2(withoutEta + TimesEta(withEta));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> TimesEpsilon(Vector256<double> a) =>
        Avx.IsSupported ? Avx.UnpackLow(default, a) : Vector256.Create(0, a[0], 0, a[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> TimesEta(Vector256<double> a) => Vector256.Create(default, a.GetLower());
}
