using DdrocSwarm.Patrols;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Formats;

/// <summary>Reads a transition matrix, square or as a list of moves, as people type it.</summary>
internal static class ChainFile
{
    private const string Remedy = "Give a square matrix as CSV, or list the moves under from,to,probability.";

    /// <summary>The patrol that follows the chain.</summary>
    /// <param name="path">The file.</param>
    /// <param name="map">The map, which gives the moves their times.</param>
    /// <param name="stay">How long a stay takes, or null to refuse stays.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    /// <param name="removed">Sites that were left out of the map, which the file may still name.</param>
    public static Patrol Read(
        string path, SiteMap map, double? stay, ICollection<string> notes, IReadOnlyCollection<string>? removed = null)
    {
        return Read(InputFile.Open(path), map, stay, notes, removed);
    }

    public static Patrol Read(
        InputFile file,
        SiteMap map,
        double? stay,
        ICollection<string> notes,
        IReadOnlyCollection<string>? removed = null)
    {
        SiteNames names = new(map, removed);
        return SiteFile.Read(file, "a transition matrix", Remedy, notes, ReadPatrol);

        Patrol ReadPatrol()
        {
            SquareMatrix written = ChainMatrixReader.Read(file, names, notes);
            SquareMatrix onMap = InMapOrder(file, written, names, notes);
            List<(int, int, double)> entries = RowSums.Normalise(file, map, onMap, notes);
            Matrix<double> transitions = Matrix<double>.Build.SparseOfIndexed(map.Count, map.Count, entries);
            return Errors.At(() => file.Name, () => Patrol.FromMatrix(map, transitions, stay));
        }
    }

    private static SquareMatrix InMapOrder(
        InputFile file, SquareMatrix matrix, SiteNames names, ICollection<string> notes)
    {
        if (matrix.Labels is not { } labels)
        {
            CheckUnlabelled(file, matrix, names.Map, notes);
            return matrix;
        }
        int?[] sites = new int?[matrix.Size];
        for (int row = 0; row < matrix.Size; row++)
            sites[row] = names.Find(labels[row], () => file.Line(matrix.Lines[row]));
        names.Report(file.ShortName, "row", notes);
        int[] lines = LinesBySite(file, matrix, sites, names.Map);

        List<(int, int, double)> entries = [];
        foreach ((int row, int column, double value) in matrix.Entries)
        {
            if (sites[row] is not { } from)
                continue;
            if (sites[column] is not { } to)
            {
                string cause = $"The chain moves to '{labels[column]}', which is outside the largest component.";
                throw file.Error(matrix.Lines[row], cause, "Set that probability to 0.");
            }
            entries.Add((from, to, value));
        }
        return new SquareMatrix(null, lines, entries);
    }

    private static void CheckUnlabelled(InputFile file, SquareMatrix matrix, SiteMap map, ICollection<string> notes)
    {
        if (matrix.Size != map.Count)
        {
            string cause = Text.Of($"The matrix is {matrix.Size} by {matrix.Size}, and the map has {map.Count} sites.");
            throw file.Error(cause, "Give one row and one column for each site.");
        }
        bool sitesAreIndices = map.Sites.Index().All(site => site.Item == Text.Of($"{site.Index}"));
        if (sitesAreIndices)
            return;
        notes.Add($"{file.ShortName} names no sites, so its rows and columns were taken in the map's order: "
            + $"{Text.Some(map.Sites)}.");
    }

    // The line of each site's row. Each must have exactly one.
    private static int[] LinesBySite(InputFile file, SquareMatrix matrix, int?[] sites, SiteMap map)
    {
        int?[] lines = new int?[map.Count];
        for (int row = 0; row < sites.Length; row++)
        {
            if (sites[row] is not { } site)
                continue;
            if (lines[site] is not null)
            {
                string cause = $"'{map.Sites[site]}' is there twice, or in two spellings.";
                throw file.Error(matrix.Lines[row], cause, "Write each site in one way, with one row.");
            }
            lines[site] = matrix.Lines[row];
        }
        if (lines.Contains(null))
        {
            string missing = Text.Some(map.Sites.Where((_, site) => lines[site] is null));
            throw file.Error($"The chain has no row for {missing}.", "Give one row and one column for each site.");
        }
        return Array.ConvertAll(lines, line => line.GetValueOrDefault());
    }
}
