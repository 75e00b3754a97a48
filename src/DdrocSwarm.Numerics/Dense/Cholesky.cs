using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>Factorises, solves and inverts positive definite matrices as UᵀU. Only upper triangles are read.</summary>
internal sealed class Cholesky(Crew crew, Tiles tiles)
{
    private const int Leaf = 24, Panel = 256, Band = 128;
    private readonly Product _shared = new(crew, tiles), _alone = new(crew.Alone, tiles);

    public Cholesky(Crew crew) : this(crew, Tiles.Widest)
    {
    }

    /// <summary>Overwrites the upper triangle with U, and says whether the matrix was positive definite.</summary>
    public bool Factor(Block a)
    {
        while (a.Rows > Leaf)
        {
            int head = Math.Min(Panel, Half(a.Rows)), rest = a.Rows - head;
            Block corner = a.Part(0, 0, head, head), side = a.Part(0, head, head, rest);
            if (!Factor(corner))
                return false;
            SolveTransposed(corner, side);
            a = a.Part(head, head, rest, rest);
            _shared.AddGram(a, -1, side);
        }
        return FactorLeaf(a);
    }

    /// <summary>Overwrites b with U⁻ᵀb.</summary>
    public void SolveTransposed(Block u, Block b) =>
        crew.For((double)u.Rows * u.Rows * b.Columns).Ranges(b.Columns, b.Columns < 4 * Band ? Band / 2 : Band, (start, end) => SolveBand(u, b.Part(0, start, b.Rows, end - start)));

    /// <summary>Overwrites U with the whole inverse of UᵀU, using a scratch block of the same size.</summary>
    public void Invert(Block u, Block scratch)
    {
        // X = U⁻ᵀ is lower triangular, so a band of its columns needs only the rows from that band down, and so does XᵀX.
        // A wide band wastes work on the zeros of its corner, and a narrow one on packing.
        int n = u.Rows, band = n < 512 ? 32 : n < 1500 ? 96 : 144;
        Crew sized = crew.For((double)n * n * n / 3);
        sized.Ranges(n, band, (start, end) =>
        {
            Block columns = scratch.Part(start, start, n - start, end - start);
            columns.Clear();
            for (int i = 0; i < columns.Columns; i++)
                columns[i, i] = 1;
            SolveBand(u.Part(start, start, n - start, n - start), columns);
        });
        sized.Ranges(n, band, (start, end) =>
        {
            Block target = u.Part(0, start, end, end - start);
            target.Clear();
            _alone.AddBand(target, 1, scratch.Part(start, 0, n - start, end), scratch.Part(start, start, n - start, end - start), start);
        });
        u.MirrorUpper(crew);
    }

    /// <summary>Overwrites b with U⁻ᵀb.</summary>
    public static void Forward(Block u, Span<double> b)
    {
        for (int i = 0; i < u.Rows; i++)
            Vectors.AddScaled(b[(i + 1)..], -(b[i] /= u[i, i]), u.Row(i)[(i + 1)..]);
    }

    /// <summary>Overwrites b with U⁻¹b.</summary>
    public static void Backward(Block u, Span<double> b)
    {
        for (int i = u.Rows - 1; i >= 0; i--)
            b[i] = (b[i] - Vectors.Dot(b[(i + 1)..], u.Row(i)[(i + 1)..])) / u[i, i];
    }

    private static int Half(int size) => (size + 47) / 48 * 24;

    private void SolveBand(Block u, Block b)
    {
        while (u.Rows > Leaf)
        {
            int head = Math.Min(Panel, Half(u.Rows)), rest = u.Rows - head;
            Block done = b.Part(0, 0, head, b.Columns);
            SolveBand(u.Part(0, 0, head, head), done);
            b = b.Part(head, 0, rest, b.Columns);
            _alone.AddBand(b, -1, u.Part(0, head, head, rest), done, rest);
            u = u.Part(head, head, rest, rest);
        }
        tiles.Substitute(u, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorLeaf(Block a)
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
