using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DdrocSwarm.Numerics;

/// <summary>The innermost loops of the dense kernels, on pieces that fit the registers. Every entry sees the same operations at every width.</summary>
internal abstract unsafe class Tiles
{
    /// <summary>The rows of a tile. Twelve sums and three operands fill the sixteen registers of AVX2.</summary>
    public const int Rows = 6;

    public static Tiles Widest { get; } = Of(
        Vector512.IsHardwareAccelerated ? Width.Vector512 : Vector256.IsHardwareAccelerated ? Width.Vector256 : Width.Portable);

    /// <summary>The columns of a tile: two vectors.</summary>
    public abstract int Columns { get; }

    public static Tiles Of(Width width) => width switch
    {
        Width.Vector512 => new Tiles<Lanes512, Vector512<double>>(),
        Width.Vector256 => new Tiles<Lanes256, Vector256<double>>(),
        _ => new Tiles<Lanes128, Vector128<double>>(),
    };

    /// <summary>Adds scale · aᵀb to one tile of c, where b is a packed strip of the given depth and the rows of a are a step apart.</summary>
    public abstract void Multiply(int depth, double scale, double* a, nint step, double* b, double* c, nint stride);

    /// <summary>Copies the columns of a block into strips one tile wide, padded with zeros.</summary>
    public abstract void PackColumns(Block source, double* strips);

    /// <summary>Overwrites b with u⁻ᵀb for a small upper triangle u.</summary>
    public abstract void Substitute(Block u, Block b);
}

internal sealed unsafe class Tiles<TLanes, T> : Tiles where TLanes : struct, ILanes<T> where T : struct
{
    public override int Columns => 2 * TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(int depth, double scale, double* a, nint step, double* b, double* c, nint stride)
    {
        for (int row = 0; Sse.IsSupported && row < Rows; row++)
        {
            Sse.Prefetch0(c + row * stride);
            Sse.Prefetch0(c + row * stride + 2 * TLanes.Count - 1);
        }
        T c00 = default, c01 = default, c10 = default, c11 = default, c20 = default, c21 = default;
        T c30 = default, c31 = default, c40 = default, c41 = default, c50 = default, c51 = default;
        for (double* end = a + step * depth; a < end; a += step, b += 2 * TLanes.Count)
        {
            T left = TLanes.Load(b), right = TLanes.Load(b + TLanes.Count), x;
            x = TLanes.Broadcast(a[0]);
            c00 = TLanes.MultiplyAdd(x, left, c00);
            c01 = TLanes.MultiplyAdd(x, right, c01);
            x = TLanes.Broadcast(a[1]);
            c10 = TLanes.MultiplyAdd(x, left, c10);
            c11 = TLanes.MultiplyAdd(x, right, c11);
            x = TLanes.Broadcast(a[2]);
            c20 = TLanes.MultiplyAdd(x, left, c20);
            c21 = TLanes.MultiplyAdd(x, right, c21);
            x = TLanes.Broadcast(a[3]);
            c30 = TLanes.MultiplyAdd(x, left, c30);
            c31 = TLanes.MultiplyAdd(x, right, c31);
            x = TLanes.Broadcast(a[4]);
            c40 = TLanes.MultiplyAdd(x, left, c40);
            c41 = TLanes.MultiplyAdd(x, right, c41);
            x = TLanes.Broadcast(a[5]);
            c50 = TLanes.MultiplyAdd(x, left, c50);
            c51 = TLanes.MultiplyAdd(x, right, c51);
        }
        T factor = TLanes.Broadcast(scale);
        AddRow(c, factor, c00, c01);
        AddRow(c + stride, factor, c10, c11);
        AddRow(c + 2 * stride, factor, c20, c21);
        AddRow(c + 3 * stride, factor, c30, c31);
        AddRow(c + 4 * stride, factor, c40, c41);
        AddRow(c + 5 * stride, factor, c50, c51);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void PackColumns(Block source, double* strips)
    {
        int width = 2 * TLanes.Count, whole = source.Columns / width * width;
        nint step = source.Rows * width;
        fixed (double* origin = &source[0, 0])
        {
            for (int row = 0; row < source.Rows; row++)
            {
                double* from = origin + (nint)row * source.Stride, to = strips + row * width;
                for (int column = 0; column < whole; column += width, to += step)
                {
                    TLanes.Store(TLanes.Load(from + column), to);
                    TLanes.Store(TLanes.Load(from + column + TLanes.Count), to + TLanes.Count);
                }
                for (int lane = 0; whole < source.Columns && lane < width; lane++)
                    to[lane] = whole + lane < source.Columns ? from[whole + lane] : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Substitute(Block u, Block b)
    {
        int lanes = TLanes.Count;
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
                    double* at = target + column, above = origin + column;
                    T s0 = TLanes.Load(at), s1 = TLanes.Load(at + lanes), s2 = TLanes.Load(at + 2 * lanes), s3 = TLanes.Load(at + 3 * lanes);
                    for (int k = 0; k < row; k++, above += b.Stride)
                    {
                        T factor = TLanes.Broadcast(factors[k]);
                        s0 = TLanes.MultiplyAdd(factor, TLanes.Load(above), s0);
                        s1 = TLanes.MultiplyAdd(factor, TLanes.Load(above + lanes), s1);
                        s2 = TLanes.MultiplyAdd(factor, TLanes.Load(above + 2 * lanes), s2);
                        s3 = TLanes.MultiplyAdd(factor, TLanes.Load(above + 3 * lanes), s3);
                    }
                    T scale = TLanes.Broadcast(inverse);
                    TLanes.Store(TLanes.MultiplyAdd(s0, scale, default), at);
                    TLanes.Store(TLanes.MultiplyAdd(s1, scale, default), at + lanes);
                    TLanes.Store(TLanes.MultiplyAdd(s2, scale, default), at + 2 * lanes);
                    TLanes.Store(TLanes.MultiplyAdd(s3, scale, default), at + 3 * lanes);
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
        TLanes.Store(TLanes.MultiplyAdd(factor, left, TLanes.Load(c)), c);
        TLanes.Store(TLanes.MultiplyAdd(factor, right, TLanes.Load(c + TLanes.Count)), c + TLanes.Count);
    }
}
