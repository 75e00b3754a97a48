using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>Factorises, solves and inverts positive definite matrices as UᵀU. Only upper triangles are read.</summary>
internal sealed class Cholesky(ComputeThreadPool pool, MicroKernel kernel)
{
    private const int Leaf = 24, Panel = 256, Band = 128;
    private readonly MatrixMultiplier _serialMultiplier = new(pool.OneThread, kernel);

    public Cholesky(ComputeThreadPool pool) : this(pool, MicroKernel.Widest)
    {
    }

    /// <summary>Overwrites the upper triangle with U, and says whether the matrix was positive definite.</summary>
    public bool Factor(DenseMatrix a)
    {
        if (a.Rows <= Leaf)
            return FactorLeaf(a);
        int head = Head(a.Rows);
        for (bool definite = Factor(a.Submatrix(0, 0, head, head)); definite; head = Head(a.Rows))
        {
            int rest = a.Rows - head;
            if (rest == 0)
                return true;
            DenseMatrix side = a.Submatrix(0, head, head, rest);
            SolveTransposed(a.Submatrix(0, 0, head, head), side);
            definite = UpdateAndFactorCorner(a = a.Submatrix(head, head, rest, rest), side);
        }
        return false;
    }

    /// <summary>Overwrites b with U⁻ᵀb.</summary>
    public void SolveTransposed(DenseMatrix u, DenseMatrix b) =>
        pool.SizedFor((double)u.Rows * u.Rows * b.Columns).Ranges(b.Columns, b.Columns < 4 * Band ? Band / 2 : Band,
            (start, end) => SolveBand(u, b.Submatrix(0, start, b.Rows, end - start)));

    /// <summary>Overwrites U with the whole inverse of UᵀU, using a scratch block of the same size.</summary>
    public void Invert(DenseMatrix u, DenseMatrix scratch)
    {
        // X = U⁻ᵀ is lower triangular, so a band of its columns needs only the rows from that band down, and so does XᵀX.
        // A wide band wastes work on the zeros of its corner, and a narrow one on packing.
        int n = u.Rows, band = n < 512 ? 32 : n < 1500 ? 96 : 144;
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
            DenseMatrix target = u.Submatrix(0, start, end, end - start);
            target.Clear();
            _serialMultiplier.AddBand(target, 1, scratch.Submatrix(start, 0, n - start, end), scratch.Submatrix(start, start, n - start, end - start), start);
        });
        u.MirrorUpper(pool);
    }

    /// <summary>Overwrites b with U⁻ᵀb.</summary>
    public void ForwardSubstitute(DenseMatrix u, double[] b)
    {
        for (int top = 0; top < u.Rows; top += Band)
        {
            int bottom = Math.Min(u.Rows, top + Band), rest = u.Rows - bottom;
            for (int i = top; i < bottom; i++)
                Vectors.AddScaled(b.AsSpan((i + 1)..bottom), -(b[i] /= u[i, i]), u.Row(i)[(i + 1)..]);
            Streaming(rest).Ranges(rest, Math.Max(Panel, (rest + 3) / 4), (start, end) =>
            {
                for (int i = top; i < bottom; i++)
                    Vectors.AddScaled(b.AsSpan(bottom + start, end - start), -b[i], u.Row(i)[(bottom + start)..]);
            });
        }
    }

    /// <summary>Overwrites b with U⁻¹b.</summary>
    public void BackSubstitute(DenseMatrix u, double[] b)
    {
        for (int bottom = u.Rows; bottom > 0; bottom -= Band)
        {
            int top = Math.Max(0, bottom - Band);
            Streaming(u.Rows - bottom).Ranges(bottom - top, 16, (start, end) =>
            {
                for (int i = top + start; i < top + end; i++)
                    b[i] -= Vectors.Dot(b.AsSpan(bottom), u.Row(i)[bottom..]);
            });
            for (int i = bottom - 1; i >= top; i--)
                b[i] = (b[i] - Vectors.Dot(b.AsSpan((i + 1)..bottom), u.Row(i)[(i + 1)..])) / u[i, i];
        }
    }

    private static int Head(int size) => size <= Leaf ? size : Math.Min(Panel, (size + 47) / 48 * 24);

    // These entries come from memory, which is some thirty times slower than arithmetic.
    private ComputeThreadPool Streaming(int columns) => pool.SizedFor(32.0 * Band * columns);

    // The next corner is too small to share out, so one thread factorises it while the others update the rest.
    private bool UpdateAndFactorCorner(DenseMatrix a, DenseMatrix side)
    {
        int head = Head(a.Rows), rest = a.Rows - head;
        DenseMatrix corner = a.Submatrix(0, 0, head, head), near = side.Submatrix(0, 0, side.Rows, head), far = side.Submatrix(0, head, side.Rows, rest);
        (int beside, Action<int> updateBeside) = _serialMultiplier.Pieces(a.Submatrix(0, head, head, rest), -1, near, far, upper: false);
        (int below, Action<int> updateBelow) = _serialMultiplier.Pieces(a.Submatrix(head, head, rest, rest), -1, far, far, upper: true);
        bool definite = false;
        pool.SizedFor((double)a.Rows * a.Rows * side.Rows).Run(1 + beside + below, piece =>
        {
            if (piece == 0)
            {
                _serialMultiplier.AddBand(corner, -1, near, near, 0);
                definite = new Cholesky(pool.OneThread, kernel).Factor(corner);
            }
            else if (piece <= beside)
                updateBeside(piece - 1);
            else
                updateBelow(piece - 1 - beside);
        });
        return definite;
    }

    private void SolveBand(DenseMatrix u, DenseMatrix b)
    {
        while (u.Rows > Leaf)
        {
            int head = Head(u.Rows), rest = u.Rows - head;
            DenseMatrix done = b.Submatrix(0, 0, head, b.Columns);
            SolveBand(u.Submatrix(0, 0, head, head), done);
            b = b.Submatrix(head, 0, rest, b.Columns);
            _serialMultiplier.AddBand(b, -1, u.Submatrix(0, head, head, rest), done, rest);
            u = u.Submatrix(head, head, rest, rest);
        }
        kernel.Substitute(u, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorLeaf(DenseMatrix a)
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
