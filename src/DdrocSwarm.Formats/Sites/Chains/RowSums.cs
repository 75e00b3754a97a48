using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Makes the rows of a typed transition matrix sum to 1, where rounding explains why they do not.</summary>
internal static class RowSums
{
    /// <summary>How far from 1 rounding can take a sum: 0.33 three times, or 0.17 six times.</summary>
    private const double RoundingError = 0.0201;

    /// <summary>Rows that are off by more than this beside exact columns are no accident of rounding.</summary>
    private const double ClearError = 1e-3;

    /// <summary>A sum that is off by less is as good as exact, and gets no note.</summary>
    private const double NegligibleError = 1e-9;

    /// <summary>A row that is right to its last few bits keeps them.</summary>
    private const double LastBits = 1e-14;

    /// <summary>The entries of a matrix in the map's order, each row divided by its sum.</summary>
    public static List<(int, int, double)> Normalise(
        InputFile file, SiteMap map, SquareMatrix matrix, ICollection<string> notes)
    {
        double[] rowSums = new double[map.Count];
        double[] columnSums = new double[map.Count];
        foreach ((int row, int column, double value) in matrix.Entries)
        {
            rowSums[row] += value;
            columnSums[column] += value;
        }
        int worst = Enumerable.Range(0, map.Count).MaxBy(row => Error(rowSums[row]));
        string place = matrix.Lines[worst] > 0 ? file.Line(matrix.Lines[worst]) : file.Name;
        string example = Text.Of($"the row of '{map.Sites[worst]}' sums to {rowSums[worst]:G10}");
        RequireRounding(Error(rowSums[worst]), columnSums.Max(Error), example, place);

        int rescaled = rowSums.Count(sum => Error(sum) > NegligibleError);
        if (rescaled > 0)
        {
            string rows = Spelling.Count(rescaled, "row");
            notes.Add($"Rescaled {rows} of {file.ShortName} to sum to 1; as written, {example}.");
        }
        double[] divisors = Array.ConvertAll(rowSums, sum => Error(sum) < LastBits ? 1 : sum);
        return [.. matrix.Entries.Select(entry => (entry.Row, entry.Column, entry.Value / divisors[entry.Row]))];
    }

    private static double Error(double sum) => Math.Abs(sum - 1);

    private static void RequireRounding(double rowError, double columnError, string example, string place)
    {
        bool seemsTransposed = (rowError > RoundingError && columnError <= RoundingError)
            || (rowError > ClearError && columnError < NegligibleError);
        if (seemsTransposed)
        {
            throw new InputException(
                $"The columns sum to 1 but the rows do not ({example}), so the matrix seems to be transposed.",
                "Transpose it: a row holds the probabilities of leaving one site.",
                place);
        }
        if (rowError > RoundingError)
        {
            throw new InputException(
                $"The probabilities do not sum to 1: {example}.",
                "Make each row sum to 1; fractions such as 1/3 and percentages such as 25% are read.",
                place);
        }
    }
}
