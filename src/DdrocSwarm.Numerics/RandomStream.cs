using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DdrocSwarm.Numerics;

/// <summary>
/// A SplitMix64 stream of our own, so that no library update changes a seeded run.
/// It is a mutable struct: keep it in a field or a local and pass it by reference.
/// </summary>
internal struct RandomStream
{
    private const ulong Stride = 0x9e3779b97f4a7c15;
    private const ulong FirstMultiplier = 0xbf58476d1ce4e5b9;
    private const ulong SecondMultiplier = 0x94d049bb133111eb;
    private ulong _state;

    /// <summary>The stream for one seed and purpose; any change to a key gives an unrelated stream.</summary>
    public RandomStream(long seed, params ReadOnlySpan<long> keys)
    {
        _state = Mix((ulong)seed + Stride);
        // Each key picks one output of the stream so far as the next state, so the order of the keys matters.
        foreach (long key in keys)
            _state = Mix(_state + Stride * ((ulong)key + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(_state += Stride);

    /// <summary>Writes what the next calls of <see cref="NextBits"/> will give, and stays where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Peek(Span<ulong> bits)
    {
        int width = Vector512<ulong>.Count;
        int done = 0;
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<ulong> states = Vector512.CreateSequence(_state + Stride, Stride);
            for (; done + width <= bits.Length; done += width)
            {
                Mix(states).CopyTo(bits[done..]);
                states += Vector512.Create((ulong)width * Stride);
            }
        }
        for (; done < bits.Length; done++)
            bits[done] = Mix(_state + Stride * (ulong)(done + 1));
    }

    /// <summary>Moves on as so many calls of <see cref="NextBits"/> would.</summary>
    public void Skip(int draws) => _state += Stride * (ulong)draws;

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextInt(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextExponential() => -Log(1 - NextDouble());

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = NextInt(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> Mix(Vector512<ulong> z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }

    // Math.Log differs in its last bit between platforms; plain arithmetic does not. The error is under 1e-13.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double x)
    {
        const long RootHalf = 0x3fe6a09e667f3bcd;
        const double Ln2 = 0.6931471805599453;
        long bits = BitConverter.DoubleToInt64Bits(x);
        long exponent = (bits - RootHalf) >> 52;
        double mantissa = BitConverter.Int64BitsToDouble(bits - (exponent << 52));

        // The series of log(mantissa) = 2 · artanh(s).
        double s = (mantissa - 1) / (mantissa + 1);
        double s2 = s * s;
        double s4 = s2 * s2;
        double low = 1 + s2 * (1.0 / 3) + s4 * (1.0 / 5 + s2 * (1.0 / 7));
        double high = 1.0 / 9 + s2 * (1.0 / 11) + s4 * (1.0 / 13 + s2 * (1.0 / 15));
        return exponent * Ln2 + 2 * s * (low + s4 * s4 * high);
    }
}
