using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>The blocked matrix product (GEMM) that every other dense kernel spends its time in.</summary>
internal sealed unsafe class MatrixMultiplier(ComputeThreadPool pool, MicroKernel kernel)
{
    // A strip of b (Depth × one tile) stays in L1, a panel of a (Depth × PanelRows) in L2, and a band of b in L3.
    private const int Depth = 256;
    private const int PanelRows = 96;
    private const int BandColumns = 512;

    // A band up to this wide uses each strip of a too few times to repay packing it.
    private const int MaxUnpackedColumns = 128;

    // Packed strips start on a cache line, so that no vector load straddles two.
    private const int AlignmentBytes = 64;
    private const int PackedLength = Depth * (PanelRows + BandColumns) + AlignmentBytes / sizeof(double);

    [ThreadStatic]
    private static double[]? _packed;

    /// <summary>c += scale · aᵀb.</summary>
    public void Add(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b) => Run(c, scale, a, b, upper: false);

    /// <summary>Adds scale · aᵀa to the upper triangle of c. Entries just below the diagonal may change too.</summary>
    public void AddGram(DenseMatrix c, double scale, DenseMatrix a) => Run(c, scale, a, a, upper: true);

    /// <summary>The same for a product aᵀb that is known to be symmetric.</summary>
    public void AddUpper(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b) => Run(c, scale, a, b, upper: true);

    /// <summary>
    /// The work of <see cref="Add"/>, or with <paramref name="upper"/> of <see cref="AddGram"/>, as pieces that may run
    /// in any order.
    /// </summary>
    public (int Count, Action<int> Piece) Pieces(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b, bool upper)
    {
        // Small enough to share out evenly between cores of unequal speed, and large enough to repay their packing.
        int quarter = CeilingDivide(c.Columns, 4 * MicroKernel.MaxColumns) * MicroKernel.MaxColumns;
        int width = Math.Clamp(quarter, PanelRows, BandColumns);
        int height = CeilingDivide(width, PanelRows) * PanelRows;
        int bands = CeilingDivide(c.Columns, width);
        return (bands * CeilingDivide(c.Rows, height), Piece);

        void Piece(int piece)
        {
            int column = (bands - 1 - piece % bands) * width;
            int columns = Math.Min(width, c.Columns - column);
            int row = piece / bands * height;
            int rows = Math.Min(height, (upper ? column + columns : c.Rows) - row);
            if (rows <= 0)
                return;
            DenseMatrix left = a.Submatrix(0, row, a.Rows, rows);
            DenseMatrix right = b.Submatrix(0, column, b.Rows, columns);
            AddBand(c.Submatrix(row, column, rows, columns), scale, left, right, upper ? column - row : rows);
        }
    }

    /// <summary>One thread's share. Row r matters only from column r − <paramref name="diagonal"/> on.</summary>
    public void AddBand(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b, int diagonal)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(c.Columns, BandColumns);
        bool isNarrow = c.Columns <= MaxUnpackedColumns && c.Columns % kernel.Columns == 0;
        int unpackedRows = isNarrow ? c.Rows / MicroKernel.Rows * MicroKernel.Rows : 0;
        _packed ??= new double[PackedLength];
        fixed (double* buffer = _packed)
        {
            double* band = (double*)(((nuint)buffer + AlignmentBytes - 1) & ~(nuint)(AlignmentBytes - 1));
            double* panel = band + Depth * BandColumns;
            for (int k = 0; k < a.Rows; k += Depth)
            {
                int depth = Math.Min(Depth, a.Rows - k);
                kernel.PackColumns(b.Submatrix(k, 0, depth, c.Columns), band);
                if (unpackedRows > 0)
                {
                    DenseMatrix strips = a.Submatrix(k, 0, depth, unpackedRows);
                    AddUnpacked(c.Submatrix(0, 0, unpackedRows, c.Columns), scale, strips, band, diagonal);
                }
                for (int row = unpackedRows; row < c.Rows; row += PanelRows)
                {
                    int rows = Math.Min(PanelRows, c.Rows - row);
                    PackPanel(a.Submatrix(k, row, depth, rows), panel);
                    AddPanel(c.Submatrix(row, 0, rows, c.Columns), scale, depth, panel, band, diagonal - row);
                }
            }
        }
    }

    private static int CeilingDivide(int value, int divisor) => (value + divisor - 1) / divisor;

    private void Run(DenseMatrix c, double scale, DenseMatrix a, DenseMatrix b, bool upper)
    {
        (int count, Action<int> piece) = Pieces(c, scale, a, b, upper);
        pool.SizedFor((upper ? 1.0 : 2.0) * c.Rows * c.Columns * a.Rows).Run(count, piece);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanel(DenseMatrix c, double scale, int depth, double* panel, double* band, int diagonal)
    {
        int width = kernel.Columns;
        double* edge = stackalloc double[MicroKernel.Rows * MicroKernel.MaxColumns];
        fixed (double* origin = &c[0, 0])
        {
            for (int column = 0; column < c.Columns; column += width)
            {
                int columns = Math.Min(width, c.Columns - column);
                int end = Math.Min(c.Rows, diagonal + column + width);
                double* right = band + column * depth;
                for (int row = 0; row < end; row += MicroKernel.Rows)
                {
                    int rows = Math.Min(MicroKernel.Rows, c.Rows - row);
                    double* target = origin + (nint)row * c.Stride + column;
                    double* left = panel + row * depth;
                    if (rows == MicroKernel.Rows && columns == width)
                    {
                        kernel.Multiply(depth, scale, left, MicroKernel.Rows, right, target, c.Stride);
                        continue;
                    }
                    Copy(target, c.Stride, edge, width, rows, columns);
                    kernel.Multiply(depth, scale, left, MicroKernel.Rows, right, edge, width);
                    Copy(edge, width, target, c.Stride, rows, columns);
                }
            }
        }
    }

    // Here a strip of a stays in L1, and the band in L2.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUnpacked(DenseMatrix c, double scale, DenseMatrix a, double* band, int diagonal)
    {
        int width = kernel.Columns;
        fixed (double* origin = &c[0, 0], strips = &a[0, 0])
        {
            for (int row = 0; row < c.Rows; row += MicroKernel.Rows)
            {
                int firstColumn = Math.Max(0, row - diagonal) / width * width;
                for (int column = firstColumn; column < c.Columns; column += width)
                {
                    double* target = origin + (nint)row * c.Stride + column;
                    kernel.Multiply(a.Rows, scale, strips + row, a.Stride, band + column * a.Rows, target, c.Stride);
                }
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
                double* from = origin + (nint)row * source.Stride;
                double* to = strips + row * MicroKernel.Rows;
                for (int column = 0; column < whole; column += MicroKernel.Rows, to += step)
                    Unsafe.CopyBlockUnaligned(to, from + column, MicroKernel.Rows * sizeof(double));
                for (int lane = 0; whole < source.Columns && lane < MicroKernel.Rows; lane++)
                    to[lane] = whole + lane < source.Columns ? from[whole + lane] : 0;
            }
        }
    }
}
