namespace DdrocSwarm.Formats;

/// <summary>Reads the entries of a chain as they are written: as a square table, as JSON or as a list.</summary>
internal static class ChainMatrixReader
{
    private static readonly string[] ProbabilityHeadings = ["probability", "prob", "p", "chance", "weight"];

    public static SquareMatrix Read(InputFile file, SiteNames names, ICollection<string> notes)
    {
        if (file.IsJsonObject)
            throw file.Error("The file is a JSON object, not a matrix.", "Give a JSON list of rows, or a CSV table.");
        if (file.Head.StartsWith('['))
            return FromJson(file);
        Table table = Table.Open(file, IsListHeader);
        return table.Header is null ? FromSquare(table, names, notes) : FromList(table, names, notes);

        bool IsListHeader(Row row) =>
            LinkColumns.IsHeader(row)
            && Heading.Find(row, ProbabilityHeadings) >= 0
            && !row.Cells.Skip(1).All(names.Knows);
    }

    private static SquareMatrix FromSquare(Table table, SiteNames names, ICollection<string> notes)
    {
        MatrixLayout layout = MatrixLayout.Find(table) ?? throw NotSquare(table);
        SquareMatrix matrix = SquareMatrix.Read(table, layout, "probability", notes);
        if (!matrix.HasGeneratedLabels || matrix.Labels!.All(names.Knows))
            return matrix;
        // R counts from 1 and pandas from 0, so a label may be the name of a site other than the one it stands for.
        if (matrix.Size == names.Map.Count && matrix.Labels!.Any(names.Knows))
        {
            notes.Add($"The labels of {table.File.ShortName} only count its rows, so '{matrix.Labels![0]}' was taken "
                + $"to be the first site in the map's order, '{names.Map.Sites[0]}'.");
        }
        return matrix with { Labels = null };
    }

    private static InputException NotSquare(Table table)
    {
        const string listMoves = "list the moves under the header from,to,probability.";
        if (table.Sample.Any(LinkColumns.IsHeader))
            return table.File.Error("The file lists links, but no probabilities.", $"Give a matrix, or {listMoves}");
        string rows = Spelling.Count(table.Rows.Count(), "row");
        string cells = Spelling.Count(table.Sample.Select(row => row.Width).DefaultIfEmpty().Max(), "cell");
        return table.File.Error(
            $"The table is not a square matrix of numbers: it has {rows}, and up to {cells} in one.",
            $"Give one row and one column for each site, or {listMoves}");
    }

    private static SquareMatrix FromJson(InputFile file)
    {
        char[] separators = ['[', ']', ';', ' ', '\t', '\r', '\n'];
        if (!file.Head.Contains(',') && file.Head.Split(separators, StringSplitOptions.RemoveEmptyEntries).Length > 1)
        {
            throw file.Error(
                "The matrix is in brackets, as MATLAB or NumPy prints one, but is not JSON.",
                "Remove the brackets, and put each row on a line of its own.");
        }
        using JsonFile json = new(file);
        int size = json.Root.Length;
        string shape = $"a row of {Spelling.Count(size, "number")}";
        List<(int, int, double)> entries = [];
        foreach ((int from, JsonField row) in json.Root.Items().Index())
        {
            double[] values = row.Tuple(size, shape).List(cell => cell.NotNegative());
            for (int to = 0; to < size; to++)
            {
                if (values[to] > 0)
                    entries.Add((from, to, values[to]));
            }
        }
        return new SquareMatrix(null, new int[size], entries);
    }

    private static SquareMatrix FromList(Table table, SiteNames names, ICollection<string> notes)
    {
        int fromColumn = table.Column(LinkColumns.From);
        int toColumn = table.Column(LinkColumns.To);
        int probabilityColumn = table.Column(ProbabilityHeadings);
        NumberReader numbers = table.Numbers(notes, probabilityColumn);
        OrderedDictionary<string, int> firstLines = [];
        HashSet<(int, int)> listed = [];
        List<(int, int, double)> entries = [];
        foreach (Row row in table.Rows)
        {
            table.RequireFits(row);
            firstLines.TryAdd(Spelling.Composed(row[fromColumn]), row.Line, out int from);
            firstLines.TryAdd(Spelling.Composed(row[toColumn]), row.Line, out int to);
            double probability = numbers.NotNegative(row[probabilityColumn], row.Line, "probability");
            if (!listed.Add((from, to)))
            {
                string move = $"from {Spelling.Quote(row[fromColumn])} to {Spelling.Quote(row[toColumn])}";
                throw table.File.Error(row.Line, $"The move {move} is listed twice.", "List each move once.");
            }
            if (probability > 0)
                entries.Add((from, to, probability));
        }
        new SiteTable(table, fromColumn, names).NoteUnused([fromColumn, toColumn, probabilityColumn], notes);
        return new SquareMatrix([.. firstLines.Keys], [.. firstLines.Values], entries);
    }
}
