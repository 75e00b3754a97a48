using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DdrocSwarm.Numerics;

/// <summary>Operations on plain vectors. Sums run in one fixed order, whatever the machine's vector width.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double x = ref MemoryMarshal.GetReference(a);
        ref double y = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector256<double> even = default, odd = default;
        int i = 0;
        for (; i + 8 <= a.Length; i += 8)
        {
            even += Vector256.LoadUnsafe(ref x, (nuint)i) * Vector256.LoadUnsafe(ref y, (nuint)i);
            odd += Vector256.LoadUnsafe(ref x, (nuint)i + 4) * Vector256.LoadUnsafe(ref y, (nuint)i + 4);
        }
        even += odd;
        double sum = even[0] + even[1] + (even[2] + even[3]);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        ref double y = ref MemoryMarshal.GetReference(target);
        ref double x = ref MemoryMarshal.GetReference(source[..target.Length]);
        int i = 0;
        for (; i + 4 <= target.Length; i += 4)
        {
            Vector256<double> scaled = Vector256.LoadUnsafe(ref x, (nuint)i) * scale;
            (Vector256.LoadUnsafe(ref y, (nuint)i) + scaled).StoreUnsafe(ref y, (nuint)i);
        }
        for (; i < target.Length; i++)
            target[i] += source[i] * scale;
    }

    /// <summary>target = scale · (a − b). The target may be either operand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaledDifference(
        Span<double> target, double scale, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double z = ref MemoryMarshal.GetReference(target);
        ref double x = ref MemoryMarshal.GetReference(a[..target.Length]);
        ref double y = ref MemoryMarshal.GetReference(b[..target.Length]);
        int i = 0;
        for (; i + 4 <= target.Length; i += 4)
        {
            var difference = Vector256.LoadUnsafe(ref x, (nuint)i) - Vector256.LoadUnsafe(ref y, (nuint)i);
            (difference * scale).StoreUnsafe(ref z, (nuint)i);
        }
        for (; i < target.Length; i++)
            target[i] = (a[i] - b[i]) * scale;
    }

    /// <summary>A new vector a + scale · b.</summary>
    public static double[] Plus(ReadOnlySpan<double> a, double scale, ReadOnlySpan<double> b)
    {
        double[] sum = a.ToArray();
        AddScaled(sum, scale, b);
        return sum;
    }

    /// <summary>A new vector of the products entry by entry.</summary>
    public static double[] Times(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double[] product = new double[a.Length];
        for (int i = 0; i < product.Length; i++)
            product[i] = a[i] * b[i];
        return product;
    }

    public static double[] Of(int count, Func<int, double> entry)
    {
        double[] vector = new double[count];
        for (int i = 0; i < count; i++)
            vector[i] = entry(i);
        return vector;
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    /// <summary>The largest absolute value; NaN if any entry is.</summary>
    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }
}
