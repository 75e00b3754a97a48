namespace DdrocSwarm.Numerics;

/// <summary>Gaussian elimination with partial pivoting on a small row-major matrix, in any scalar.</summary>
internal static class SmallSystem
{
    /// <summary>Overwrites b with the solution, and destroys the matrix.</summary>
    public static void Solve<T>(Span<T> matrix, Span<T> b) where T : struct, IScalar<T>
    {
        int n = b.Length;
        for (int j = 0; j < n; j++)
        {
            int best = j;
            for (int i = j + 1; i < n; i++)
                best = matrix[i * n + j].Size > matrix[best * n + j].Size ? i : best;
            for (int k = j; best != j && k < n; k++)
                (matrix[j * n + k], matrix[best * n + k]) = (matrix[best * n + k], matrix[j * n + k]);
            (b[j], b[best]) = (b[best], b[j]);
            T inverse = T.Reciprocal(matrix[j * n + j]);
            matrix[j * n + j] = inverse;
            for (int i = j + 1; i < n; i++)
            {
                T factor = matrix[i * n + j] * inverse;
                for (int k = j + 1; k < n; k++)
                    matrix[i * n + k] -= factor * matrix[j * n + k];
                b[i] -= factor * b[j];
            }
        }
        for (int i = n - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < n; k++)
                b[i] -= matrix[i * n + k] * b[k];
            b[i] *= matrix[i * n + i];
        }
    }
}
