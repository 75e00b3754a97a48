using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The innermost loops of the dense kernels, on tiles that fit the registers. Every entry sees the same operations at
/// every vector width.
/// </summary>
internal abstract unsafe class MicroKernel
{
    /// <summary>The rows of a tile. Twelve sums and three operands fill the sixteen registers of AVX2.</summary>
    public const int Rows = 6;

    /// <summary>The columns of a tile at the widest vectors there are.</summary>
    public const int MaxColumns = 16;

    public static MicroKernel Widest { get; } = Of(WidestAccelerated());

    /// <summary>The columns of a tile: two vectors.</summary>
    public abstract int Columns { get; }

    public static MicroKernel Of(SimdWidth width) => width switch
    {
        SimdWidth.Vector512 => new MicroKernel<Simd512, Vector512<double>>(),
        SimdWidth.Vector256 => new MicroKernel<Simd256, Vector256<double>>(),
        _ => new MicroKernel<Simd128, Vector128<double>>(),
    };

    /// <summary>
    /// Adds scale · aᵀb to one tile of c, where b is a packed strip of the given depth and the rows of a are a step
    /// apart.
    /// </summary>
    public abstract void Multiply(int depth, double scale, double* a, nint step, double* b, double* c, nint stride);

    /// <summary>Copies the columns of a block into strips one tile wide, padded with zeros.</summary>
    public abstract void PackColumns(DenseMatrix source, double* strips);

    /// <summary>Overwrites b with u⁻ᵀb for a small upper triangle u.</summary>
    public abstract void Substitute(DenseMatrix u, DenseMatrix b);

    private static SimdWidth WidestAccelerated()
    {
        if (Vector512.IsHardwareAccelerated)
            return SimdWidth.Vector512;
        return Vector256.IsHardwareAccelerated ? SimdWidth.Vector256 : SimdWidth.Portable;
    }
}

internal sealed unsafe class MicroKernel<TSimd, T> : MicroKernel where TSimd : struct, ISimd<T> where T : struct
{
    public override int Columns => 2 * TSimd.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(int depth, double scale, double* a, nint step, double* b, double* c, nint stride)
    {
        for (int row = 0; Sse.IsSupported && row < Rows; row++)
        {
            Sse.Prefetch0(c + row * stride);
            Sse.Prefetch0(c + row * stride + 2 * TSimd.Count - 1);
        }
        T c00 = default, c01 = default, c10 = default, c11 = default, c20 = default, c21 = default;
        T c30 = default, c31 = default, c40 = default, c41 = default, c50 = default, c51 = default;
        for (double* end = a + step * depth; a < end; a += step, b += 2 * TSimd.Count)
        {
            T left = TSimd.Load(b);
            T right = TSimd.Load(b + TSimd.Count);
            T x = TSimd.Broadcast(a[0]);
            c00 = TSimd.MultiplyAdd(x, left, c00);
            c01 = TSimd.MultiplyAdd(x, right, c01);
            x = TSimd.Broadcast(a[1]);
            c10 = TSimd.MultiplyAdd(x, left, c10);
            c11 = TSimd.MultiplyAdd(x, right, c11);
            x = TSimd.Broadcast(a[2]);
            c20 = TSimd.MultiplyAdd(x, left, c20);
            c21 = TSimd.MultiplyAdd(x, right, c21);
            x = TSimd.Broadcast(a[3]);
            c30 = TSimd.MultiplyAdd(x, left, c30);
            c31 = TSimd.MultiplyAdd(x, right, c31);
            x = TSimd.Broadcast(a[4]);
            c40 = TSimd.MultiplyAdd(x, left, c40);
            c41 = TSimd.MultiplyAdd(x, right, c41);
            x = TSimd.Broadcast(a[5]);
            c50 = TSimd.MultiplyAdd(x, left, c50);
            c51 = TSimd.MultiplyAdd(x, right, c51);
        }
        T factor = TSimd.Broadcast(scale);
        AddRow(c, factor, c00, c01);
        AddRow(c + stride, factor, c10, c11);
        AddRow(c + 2 * stride, factor, c20, c21);
        AddRow(c + 3 * stride, factor, c30, c31);
        AddRow(c + 4 * stride, factor, c40, c41);
        AddRow(c + 5 * stride, factor, c50, c51);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void PackColumns(DenseMatrix source, double* strips)
    {
        int width = 2 * TSimd.Count;
        int whole = source.Columns / width * width;
        nint step = source.Rows * width;
        fixed (double* origin = &source[0, 0])
        {
            for (int row = 0; row < source.Rows; row++)
            {
                double* from = origin + (nint)row * source.Stride;
                double* to = strips + row * width;
                for (int column = 0; column < whole; column += width, to += step)
                {
                    TSimd.Store(TSimd.Load(from + column), to);
                    TSimd.Store(TSimd.Load(from + column + TSimd.Count), to + TSimd.Count);
                }
                for (int lane = 0; whole < source.Columns && lane < width; lane++)
                    to[lane] = whole + lane < source.Columns ? from[whole + lane] : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Substitute(DenseMatrix u, DenseMatrix b)
    {
        int lanes = TSimd.Count;
        double* factors = stackalloc double[u.Rows];
        fixed (double* origin = &b[0, 0])
        {
            for (int row = 0; row < u.Rows; row++)
            {
                double inverse = 1 / u[row, row];
                for (int k = 0; k < row; k++)
                    factors[k] = -u[k, row];
                double* target = origin + (nint)row * b.Stride;
                int column = 0;
                for (; column + 4 * lanes <= b.Columns; column += 4 * lanes)
                {
                    double* at = target + column;
                    double* above = origin + column;
                    T s0 = TSimd.Load(at);
                    T s1 = TSimd.Load(at + lanes);
                    T s2 = TSimd.Load(at + 2 * lanes);
                    T s3 = TSimd.Load(at + 3 * lanes);
                    for (int k = 0; k < row; k++, above += b.Stride)
                    {
                        T factor = TSimd.Broadcast(factors[k]);
                        s0 = TSimd.MultiplyAdd(factor, TSimd.Load(above), s0);
                        s1 = TSimd.MultiplyAdd(factor, TSimd.Load(above + lanes), s1);
                        s2 = TSimd.MultiplyAdd(factor, TSimd.Load(above + 2 * lanes), s2);
                        s3 = TSimd.MultiplyAdd(factor, TSimd.Load(above + 3 * lanes), s3);
                    }
                    T scale = TSimd.Broadcast(inverse);
                    TSimd.Store(TSimd.MultiplyAdd(s0, scale, default), at);
                    TSimd.Store(TSimd.MultiplyAdd(s1, scale, default), at + lanes);
                    TSimd.Store(TSimd.MultiplyAdd(s2, scale, default), at + 2 * lanes);
                    TSimd.Store(TSimd.MultiplyAdd(s3, scale, default), at + 3 * lanes);
                }
                for (; column < b.Columns; column++)
                {
                    double sum = target[column];
                    for (int k = 0; k < row; k++)
                        sum = double.MultiplyAddEstimate(factors[k], origin[(nint)k * b.Stride + column], sum);
                    target[column] = sum * inverse;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(double* c, T factor, T left, T right)
    {
        TSimd.Store(TSimd.MultiplyAdd(factor, left, TSimd.Load(c)), c);
        TSimd.Store(TSimd.MultiplyAdd(factor, right, TSimd.Load(c + TSimd.Count)), c + TSimd.Count);
    }
}
