using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>Factorises, solves and inverts positive definite matrices as UᵀU. Only upper triangles are read.</summary>
internal sealed class Cholesky(ComputeThreadPool pool, MicroKernel kernel)
{
    // Up to this order plain loops beat blocking. It is a multiple of the micro-kernel's rows and columns on AVX2.
    private const int UnblockedSize = 24;

    // The most rows eliminated at once: the depth that the multiplier packs.
    private const int MaxPanelSize = 256;

    // The rows or columns that one task of a triangular solve takes: few enough to stay in cache.
    private const int BandSize = 128;
    private const int DotProductsPerTask = 16;

    // So few columns make one task, and do not repay packing a matrix of this size. Each is then solved by itself.
    private const int MaxSeparateColumns = 3;
    private const int MinSeparateSize = 1024;

    // Reading an entry from memory takes about as long as this many arithmetic operations.
    private const double MemoryCost = 32;

    private readonly MatrixMultiplier _serialMultiplier = new(pool.OneThread, kernel);

    public Cholesky(ComputeThreadPool pool) : this(pool, MicroKernel.Widest)
    {
    }

    /// <summary>Overwrites the upper triangle with U, and says whether the matrix was positive definite.</summary>
    public bool Factor(DenseMatrix a)
    {
        if (a.Rows <= UnblockedSize)
            return FactorUnblocked(a);
        int panel = PanelSize(a.Rows);
        bool definite = Factor(a.Submatrix(0, 0, panel, panel));
        while (definite && panel < a.Rows)
        {
            int rest = a.Rows - panel;
            DenseMatrix panelRows = a.Submatrix(0, panel, panel, rest);
            SolveTransposed(a.Submatrix(0, 0, panel, panel), panelRows);
            a = a.Submatrix(panel, panel, rest, rest);
            definite = UpdateAndFactorCorner(a, panelRows);
            panel = PanelSize(a.Rows);
        }
        return definite;
    }

    /// <summary>Overwrites b with U⁻ᵀb.</summary>
    public void SolveTransposed(DenseMatrix u, DenseMatrix b)
    {
        if (b.Columns <= MaxSeparateColumns && u.Rows >= MinSeparateSize)
        {
            for (int column = 0; column < b.Columns; column++)
                SolveColumn(u, b, column);
            return;
        }
        int band = b.Columns < 4 * BandSize ? BandSize / 2 : BandSize;
        ComputeThreadPool sized = pool.SizedFor((double)u.Rows * u.Rows * b.Columns);
        sized.Ranges(b.Columns, band, (start, end) => SolveBand(u, b.Submatrix(0, start, b.Rows, end - start)));
    }

    /// <summary>Overwrites U with the whole inverse of UᵀU, using a scratch matrix of the same size.</summary>
    public void Invert(DenseMatrix u, DenseMatrix scratch)
    {
        // X = U⁻ᵀ is lower triangular, so a band of its columns needs only the rows from that band down, as does XᵀX.
        int n = u.Rows;
        int band = InversionBandSize(n);
        ComputeThreadPool sized = pool.SizedFor((double)n * n * n / 3);
        sized.Ranges(n, band, (start, end) =>
        {
            DenseMatrix columns = scratch.Submatrix(start, start, n - start, end - start);
            columns.Clear();
            for (int i = 0; i < columns.Columns; i++)
                columns[i, i] = 1;
            SolveBand(u.Submatrix(start, start, n - start, n - start), columns);
        });
        sized.Ranges(n, band, (start, end) =>
        {
            DenseMatrix left = scratch.Submatrix(start, 0, n - start, end);
            DenseMatrix right = scratch.Submatrix(start, start, n - start, end - start);
            DenseMatrix target = u.Submatrix(0, start, end, end - start);
            target.Clear();
            _serialMultiplier.AddBand(target, 1, left, right, start);
        });
        u.MirrorUpper(pool);
    }

    /// <summary>Overwrites b with U⁻ᵀb.</summary>
    public void ForwardSubstitute(DenseMatrix u, double[] b)
    {
        for (int top = 0; top < u.Rows; top += BandSize)
        {
            int bottom = Math.Min(u.Rows, top + BandSize);
            int rest = u.Rows - bottom;
            for (int i = top; i < bottom; i++)
            {
                b[i] /= u[i, i];
                Vectors.AddScaled(b.AsSpan((i + 1)..bottom), -b[i], u.Row(i)[(i + 1)..]);
            }
            PoolForBand(rest).Ranges(rest, Math.Max(MaxPanelSize, (rest + 3) / 4), (start, end) =>
            {
                for (int i = top; i < bottom; i++)
                    Vectors.AddScaled(b.AsSpan(bottom + start, end - start), -b[i], u.Row(i)[(bottom + start)..]);
            });
        }
    }

    /// <summary>Overwrites b with U⁻¹b.</summary>
    public void BackSubstitute(DenseMatrix u, double[] b)
    {
        for (int bottom = u.Rows; bottom > 0; bottom -= BandSize)
        {
            int top = Math.Max(0, bottom - BandSize);
            PoolForBand(u.Rows - bottom).Ranges(bottom - top, DotProductsPerTask, (start, end) =>
            {
                for (int i = top + start; i < top + end; i++)
                    b[i] -= Vectors.Dot(b.AsSpan(bottom), u.Row(i)[bottom..]);
            });
            for (int i = bottom - 1; i >= top; i--)
                b[i] = (b[i] - Vectors.Dot(b.AsSpan((i + 1)..bottom), u.Row(i)[(i + 1)..])) / u[i, i];
        }
    }

    // About half the matrix, rounded up to whole unblocked pieces.
    private static int PanelSize(int size)
    {
        if (size <= UnblockedSize)
            return size;
        int pieces = (size + 2 * UnblockedSize - 1) / (2 * UnblockedSize);
        return Math.Min(MaxPanelSize, pieces * UnblockedSize);
    }

    // A wide band wastes work on the zeros of its corner, and a narrow one on packing.
    private static int InversionBandSize(int size) => size switch
    {
        < 512 => 32,
        < 1500 => 96,
        _ => 144,
    };

    private ComputeThreadPool PoolForBand(int columns) => pool.SizedFor(MemoryCost * BandSize * columns);

    // The next corner is too small to share out, so one thread factorises it while the others update the rest.
    private bool UpdateAndFactorCorner(DenseMatrix trailing, DenseMatrix panelRows)
    {
        int panel = PanelSize(trailing.Rows);
        int rest = trailing.Rows - panel;
        DenseMatrix corner = trailing.Submatrix(0, 0, panel, panel);
        DenseMatrix beside = trailing.Submatrix(0, panel, panel, rest);
        DenseMatrix below = trailing.Submatrix(panel, panel, rest, rest);
        DenseMatrix left = panelRows.Submatrix(0, 0, panelRows.Rows, panel);
        DenseMatrix right = panelRows.Submatrix(0, panel, panelRows.Rows, rest);
        (int besideCount, Action<int> updateBeside) = _serialMultiplier.Pieces(beside, -1, left, right, upper: false);
        (int belowCount, Action<int> updateBelow) = _serialMultiplier.Pieces(below, -1, right, right, upper: true);
        bool definite = false;
        pool.SizedFor((double)trailing.Rows * trailing.Rows * panelRows.Rows).Run(1 + besideCount + belowCount, piece =>
        {
            if (piece == 0)
            {
                _serialMultiplier.AddBand(corner, -1, left, left, 0);
                definite = new Cholesky(pool.OneThread, kernel).Factor(corner);
            }
            else if (piece <= besideCount)
                updateBeside(piece - 1);
            else
                updateBelow(piece - 1 - besideCount);
        });
        return definite;
    }

    private void SolveColumn(DenseMatrix u, DenseMatrix b, int column)
    {
        double[] solution = Vectors.Of(b.Rows, row => b[row, column]);
        ForwardSubstitute(u, solution);
        for (int row = 0; row < b.Rows; row++)
            b[row, column] = solution[row];
    }

    private void SolveBand(DenseMatrix u, DenseMatrix b)
    {
        while (u.Rows > UnblockedSize)
        {
            int panel = PanelSize(u.Rows);
            int rest = u.Rows - panel;
            DenseMatrix solved = b.Submatrix(0, 0, panel, b.Columns);
            SolveBand(u.Submatrix(0, 0, panel, panel), solved);
            b = b.Submatrix(panel, 0, rest, b.Columns);
            _serialMultiplier.AddBand(b, -1, u.Submatrix(0, panel, panel, rest), solved, rest);
            u = u.Submatrix(panel, panel, rest, rest);
        }
        kernel.Substitute(u, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorUnblocked(DenseMatrix a)
    {
        for (int i = 0; i < a.Rows; i++)
        {
            Span<double> row = a.Row(i);
            if (!(row[i] > 0 && double.IsFinite(row[i])))
                return false;
            double scale = 1 / Math.Sqrt(row[i]);
            for (int j = i; j < row.Length; j++)
                row[j] *= scale;
            for (int j = i + 1; j < row.Length; j++)
                Vectors.AddScaled(a.Row(j)[j..], -row[j], row[j..]);
        }
        return true;
    }
}
