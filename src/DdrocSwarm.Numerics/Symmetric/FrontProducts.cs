using System.Buffers;
using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The two matrix products of a large front, on the tiles of <see cref="MicroKernel"/>. A product of jets is the sum,
/// over the parts of one, of that part times the other jet times the part's unit. So it is a product of real matrices
/// in which each pivot counts once for each part.
/// </summary>
[SkipLocalsInit]
internal static unsafe class FrontProducts<T> where T : unmanaged, IJet<T>
{
    // A strip is as many of the boundary's columns as fill one tile. It is packed this many rows at a time.
    private const int StripDepth = 128;
    private const int StripLength = StripDepth * MicroKernel.MaxColumns + Aligned.Slack;

    // With its packing, a part of a product takes as long as this many operations of a large dense product.
    private const double WorkPerPart = 16;

    private static int StripColumns => MicroKernel.Widest.Columns / T.Parts;

    /// <summary>Subtracts the pivots' rows, times the factor's, from the boundary above its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void UpdateBoundary(FrontalMatrix<T> matrix, T* factor, ComputeThreadPool pool)
    {
        int step = WholeTiles(matrix.Boundary);
        double[] rented = ArrayPool<double>.Shared.Rent(matrix.Width * T.Parts * step);
        fixed (double* pinned = rented)
        {
            double* parts = pinned;
            for (int pivot = 0; pivot < matrix.Width; pivot++)
            {
                double* source = (double*)(matrix.Row(pivot) + matrix.Width);
                for (int part = 0; part < T.Parts; part++)
                {
                    double* target = parts + (pivot * T.Parts + part) * step;
                    for (int row = 0; row < step; row++)
                        target[row] = row < matrix.Boundary ? source[row * T.Parts + part] : 0;
                }
            }

            // The diagonal is up to date already, so it waits in the first column, which no tile touches.
            for (int row = matrix.Width; row < matrix.Size; row++)
                matrix.Row(row)[0] = matrix.Row(row)[row];
            ForStrips(matrix, pool, first => UpdateStrip(matrix, factor, parts, first));
            for (int row = matrix.Width; row < matrix.Size; row++)
                matrix.Row(row)[row] = matrix.Row(row)[0];
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>Sets the pivots' rows, in the boundary's columns, to minus the factor's times the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyBoundary(FrontalMatrix<T> matrix, T* factor, ComputeThreadPool pool)
    {
        int step = WholeTiles(matrix.Width * T.Parts);
        double[] rented = ArrayPool<double>.Shared.Rent(matrix.Boundary * step);
        fixed (double* pinned = rented)
        {
            double* transposed = pinned;
            new Span<double>(transposed, matrix.Boundary * step).Clear();
            for (int pivot = 0; pivot < matrix.Width; pivot++)
            {
                T* source = matrix.FactorRow(factor, pivot) + matrix.Width;
                for (int row = 0; row < matrix.Boundary; row++)
                    ((T*)(transposed + row * step))[pivot] = source[row];
            }
            ForStrips(matrix, pool, first => MultiplyStrip(matrix, transposed, first));
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    private static int WholeTiles(int rows) => (rows + MicroKernel.Rows - 1) / MicroKernel.Rows * MicroKernel.Rows;

    // Gives each strip's first column. The last strips go first, since in an update they are the tallest.
    private static void ForStrips(FrontalMatrix<T> matrix, ComputeThreadPool pool, Action<int> strip)
    {
        int columns = StripColumns;
        int strips = (matrix.Boundary + columns - 1) / columns;
        double work = (double)matrix.Boundary * matrix.Boundary * matrix.Width * T.Parts * WorkPerPart;
        pool.SizedFor(work).Run(strips, index => strip(matrix.Width + (strips - 1 - index) * columns));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateStrip(FrontalMatrix<T> matrix, T* factor, double* parts, int first)
    {
        double* buffer = stackalloc double[StripLength];
        T* strip = Aligned.Within<T>(buffer);
        int width = StripColumns;
        int columns = Math.Min(width, matrix.Size - first);
        for (int pivot = 0; pivot < matrix.Width; pivot++)
        {
            T* source = matrix.FactorRow(factor, pivot) + first;
            T* target = strip + pivot * T.Parts * width;
            for (int column = 0; column < width; column++)
            {
                T entry = column < columns ? source[column] : default;
                for (int part = 0; part < T.Parts; part++)
                    target[part * width + column] = T.TimesUnit(entry, part);
            }
        }

        int depth = matrix.Width * T.Parts;
        int step = WholeTiles(matrix.Boundary);
        for (int row = matrix.Width; row < first + columns - 1; row += MicroKernel.Rows)
        {
            double* left = parts + row - matrix.Width;
            double* tile = (double*)(matrix.Row(row) + first);
            MicroKernel.Widest.Multiply(depth, -1, left, step, (double*)strip, tile, matrix.Stride * T.Parts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyStrip(FrontalMatrix<T> matrix, double* transposed, int first)
    {
        double* buffer = stackalloc double[2 * StripLength];
        T* strip = Aligned.Within<T>(buffer);
        T* sums = Aligned.Within<T>(buffer + StripLength);
        int width = StripColumns;
        int columns = Math.Min(width, matrix.Size - first);
        int step = WholeTiles(matrix.Width * T.Parts);
        new Span<T>(sums, step * width).Clear();
        for (int top = 0; top < matrix.Boundary; top += StripDepth)
        {
            int depth = Math.Min(StripDepth, matrix.Boundary - top);
            for (int row = 0; row < depth; row++)
            {
                T* source = matrix.Row(matrix.Width + top + row) + first;
                for (int column = 0; column < width; column++)
                    strip[row * width + column] = column < columns ? source[column] : default;
            }
            for (int row = 0; row < step; row += MicroKernel.Rows)
            {
                double* left = transposed + top * step + row;
                double* tile = (double*)(sums + row * width);
                MicroKernel.Widest.Multiply(depth, -1, left, step, (double*)strip, tile, width * T.Parts);
            }
        }

        for (int pivot = 0; pivot < matrix.Width; pivot++)
        {
            T* source = sums + pivot * T.Parts * width;
            for (int column = 0; column < columns; column++)
            {
                T sum = source[column];
                for (int part = 1; part < T.Parts; part++)
                    sum += T.TimesUnit(source[part * width + column], part);
                matrix.Row(pivot)[first + column] = sum;
            }
        }
    }
}
