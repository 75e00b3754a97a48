using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>The blocked matrix product that every other dense kernel spends its time in.</summary>
internal sealed unsafe class MatrixMultiplier(ComputeThreadPool pool, MicroKernel kernel)
{
    // A strip of b (Depth × one tile) stays in L1, a panel of a (Depth × PanelRows) in L2, and a band of b in L3.
    private const int Depth = 256, PanelRows = 96, BandColumns = 512, Narrow = 128;

    [ThreadStatic]
    private static double[]? _packed;

    /// <summary>c += scale · aᵀb.</summary>
    public void Add(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b) => Run(c, scale, a, b, upper: false);

    /// <summary>Adds scale · aᵀa to the upper triangle of c. Entries just below the diagonal may change too.</summary>
    public void AddGram(DenseMatrix c, double scale, DenseMatrix a) => Run(c, scale, a, a, upper: true);

    /// <summary>The work of <see cref="Add"/>, or with <paramref name="upper"/> of <see cref="AddGram"/>, as pieces that may run in any order.</summary>
    public (int Count, Action<int> Piece) Pieces(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b, bool upper)
    {
        // Small enough to share out evenly between cores of unequal speed, and large enough to repay their packing.
        int width = Math.Clamp((c.Columns + 63) / 64 * 16, 96, BandColumns), height = (width + PanelRows - 1) / PanelRows * PanelRows;
        int bands = (c.Columns + width - 1) / width, layers = (c.Rows + height - 1) / height;
        return (bands * layers, Piece);

        void Piece(int piece)
        {
            int column = (bands - 1 - piece % bands) * width, columns = Math.Min(width, c.Columns - column);
            int row = piece / bands * height, rows = Math.Min(height, (upper ? column + columns : c.Rows) - row);
            if (rows > 0)
                AddBand(c.Submatrix(row, column, rows, columns), scale, a.Submatrix(0, row, a.Rows, rows),
                    b.Submatrix(0, column, b.Rows, columns), upper ? column - row : rows);
        }
    }

    /// <summary>One thread's share. Row r of the band matters only from column r − <paramref name="diagonal"/> on.</summary>
    public void AddBand(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b, int diagonal)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(c.Columns, BandColumns);
        fixed (double* buffer = _packed ??= new double[Depth * (PanelRows + BandColumns) + 8])
        {
            double* band = (double*)(((nuint)buffer + 63) & ~(nuint)63), panel = band + Depth * BandColumns;
            for (int k = 0; k < a.Rows; k += Depth)
            {
                int depth = Math.Min(Depth, a.Rows - k);
                kernel.PackColumns(b.Submatrix(k, 0, depth, c.Columns), band);
                int direct = c.Columns <= Narrow && c.Columns % kernel.Columns == 0 ? c.Rows / MicroKernel.Rows * MicroKernel.Rows : 0;
                if (direct > 0)
                    AddUnpacked(c.Submatrix(0, 0, direct, c.Columns), scale, a.Submatrix(k, 0, depth, direct), band, diagonal);
                for (int row = direct; row < c.Rows; row += PanelRows)
                {
                    int rows = Math.Min(PanelRows, c.Rows - row);
                    PackPanel(a.Submatrix(k, row, depth, rows), panel);
                    AddPanel(c.Submatrix(row, 0, rows, c.Columns), scale, depth, panel, band, diagonal - row);
                }
            }
        }
    }

    private void Run(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b, bool upper)
    {
        (int count, Action<int> piece) = Pieces(c, scale, a, b, upper);
        pool.SizedFor((upper ? 1.0 : 2.0) * c.Rows * c.Columns * a.Rows).Run(count, piece);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanel(DenseMatrix c, double scale, int depth, double* panel, double* band, int diagonal)
    {
        int width = kernel.Columns;
        double* edge = stackalloc double[MicroKernel.Rows * 16];
        fixed (double* origin = &c[0, 0])
        {
            for (int column = 0; column < c.Columns; column += width)
            {
                int columns = Math.Min(width, c.Columns - column), end = Math.Min(c.Rows, diagonal + column + width);
                for (int row = 0; row < end; row += MicroKernel.Rows)
                {
                    int rows = Math.Min(MicroKernel.Rows, c.Rows - row);
                    double* target = origin + (nint)row * c.Stride + column;
                    if (rows == MicroKernel.Rows && columns == width)
                    {
                        kernel.Multiply(depth, scale, panel + row * depth, MicroKernel.Rows, band + column * depth, target, c.Stride);
                        continue;
                    }
                    Copy(target, c.Stride, edge, width, rows, columns);
                    kernel.Multiply(depth, scale, panel + row * depth, MicroKernel.Rows, band + column * depth, edge, width);
                    Copy(edge, width, target, c.Stride, rows, columns);
                }
            }
        }
    }

    // A narrow band uses each strip of a too few times to repay packing it. The strip then stays in L1, and the band in L2.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUnpacked(DenseMatrix c, double scale, DenseMatrix a, double* band, int diagonal)
    {
        int width = kernel.Columns;
        fixed (double* origin = &c[0, 0], strips = &a[0, 0])
        {
            for (int row = 0; row < c.Rows; row += MicroKernel.Rows)
            {
                for (int column = Math.Max(0, row - diagonal) / width * width; column < c.Columns; column += width)
                    kernel.Multiply(a.Rows, scale, strips + row, a.Stride, band + column * a.Rows, origin + (nint)row * c.Stride + column, c.Stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* from, nint fromStride, double* to, nint toStride, int rows, int columns)
    {
        for (int row = 0; row < rows; row++, from += fromStride, to += toStride)
        {
            for (int column = 0; column < columns; column++)
                to[column] = from[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackPanel(DenseMatrix source, double* strips)
    {
        int whole = source.Columns / MicroKernel.Rows * MicroKernel.Rows;
        nint step = source.Rows * MicroKernel.Rows;
        fixed (double* origin = &source[0, 0])
        {
            for (int row = 0; row < source.Rows; row++)
            {
                double* from = origin + (nint)row * source.Stride, to = strips + row * MicroKernel.Rows;
                for (int column = 0; column < whole; column += MicroKernel.Rows, to += step)
                    Unsafe.CopyBlockUnaligned(to, from + column, MicroKernel.Rows * sizeof(double));
                for (int lane = 0; whole < source.Columns && lane < MicroKernel.Rows; lane++)
                    to[lane] = whole + lane < source.Columns ? from[whole + lane] : 0;
            }
        }
    }
}
