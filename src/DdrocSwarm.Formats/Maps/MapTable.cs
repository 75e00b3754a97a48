namespace DdrocSwarm.Formats;

/// <summary>Tells an edge list from a matrix, and reads the matrix.</summary>
internal static class MapTable
{
    public static MapBuilder Read(InputFile file, bool directed, ICollection<string> notes)
    {
        Table table = Table.Open(file, LinkColumns.IsHeader);
        // Sites called u and v, or start and end, make the top of a matrix look like a header.
        if (table.Header is { } header && (header[0].Length > 0 && Heading.Find(header, LinkColumns.From) == 0 || !MatrixLayout.IsLabelled(table)))
            return EdgeListReader.Read(table, directed, notes);
        if (MatrixLayout.Find(table) is not { } layout)
            return EdgeListReader.ReadWithoutHeader(table, directed, notes);
        SquareMatrix matrix = SquareMatrix.Read(table, layout, "entry", notes);
        bool timed = matrix.Entries.Any(entry => entry.Value != 1 && entry.Row != entry.Column);
        if (matrix is { Size: <= 3, Labels: null } && matrix.Entries.Any(entry => entry.Row == entry.Column) && matrix.Entries.Any(entry => entry.Value != 1))
        {
            throw file.Error(
                "The table may be a matrix, or a list of links without a header.",
                "Put from,to or from,to,time above a list, or 0 on the diagonal of a matrix.");
        }
        MapBuilder draft = new() { Measure = timed ? Measure.Seconds : Measure.Steps };
        for (int site = 0; site < matrix.Size; site++)
            draft.Add(matrix.Labels?[site] ?? Text.Of($"{site}"));
        foreach ((int from, int to, double time) in matrix.Entries)
            draft.Link(from, to, time, twoWay: false);
        if (matrix.Entries.All(entry => entry.Row <= entry.Column) || matrix.Entries.All(entry => entry.Row >= entry.Column))
            notes.Add("Only one triangle of the matrix is filled, so every link is one-way; --two-way adds the other.");
        return draft;
    }
}
