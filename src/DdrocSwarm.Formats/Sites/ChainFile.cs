using DdrocSwarm.Patrols;
using MathNet.Numerics.LinearAlgebra;
using Entry = (int Row, int Column, double Value);

namespace DdrocSwarm.Formats;

/// <summary>Reads a transition matrix, square or as a list of moves, as people type it.</summary>
internal static class ChainFile
{
    /// <summary>How far from 1 a row may sum and still be put down to rounding: 0.33 three times, or 0.17 six times.</summary>
    private const double Rounding = 0.0201;

    /// <summary>The patrol. <paramref name="stay"/> is null to refuse stays, and <paramref name="removed"/> are sites that were left out of the map.</summary>
    public static Patrol Read(string path, SiteMap map, double? stay, ICollection<string> notes, IReadOnlyCollection<string>? removed = null) =>
        Read(InputFile.Open(path), map, stay, notes, removed);

    public static Patrol Read(InputFile file, SiteMap map, double? stay, ICollection<string> notes, IReadOnlyCollection<string>? removed = null)
    {
        file.NoteEncoding(notes);
        SiteNames names = new(map, removed);
        Table table =
            Table.Open(file, row => LinkColumns.IsHeader(row) && Heading.Find(row, ProbabilityHeadings()) >= 0 && !row.Cells.Skip(1).All(names.Knows));
        SquareMatrix matrix = file.Head.StartsWith('[') ? FromJson(file) : table.Header is null ? FromSquare(table, notes) : FromList(table, notes);
        int[] lines = new int[map.Count];
        List<Entry> entries = OnMap(file, matrix, names, lines, notes);
        Matrix<double> transitions = Matrix<double>.Build.SparseOfIndexed(map.Count, map.Count, Rescaled(file, map, entries, lines, notes));
        return Errors.At(() => file.Name, () => Patrol.FromMatrix(map, transitions, stay));
    }

    private static string[] ProbabilityHeadings() => ["probability", "prob", "p", "chance", "weight"];

    private static SquareMatrix FromSquare(Table table, ICollection<string> notes) => MatrixLayout.Find(table) is { } layout
        ? SquareMatrix.Read(table, layout, "probability", notes)
        : throw table.File.Error(
            $"The table is not a square matrix of numbers: it has {Spelling.Count(table.Rows.Count(), "row")}, "
                + $"and up to {Spelling.Count(table.Sample.Select(row => row.Width).DefaultIfEmpty().Max(), "cell")} in one.",
            "Give one row and one column for each site, or list the moves under the header from,to,probability.");

    private static SquareMatrix FromJson(InputFile file)
    {
        if (!file.Head.Contains(',') && file.Head.Split(['[', ']', ';', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Length > 1)
            throw file.Error("The matrix is in brackets, as MATLAB or NumPy prints one, but is not JSON.", "Remove the brackets, and put each row on a line of its own.");
        using JsonFile json = new(file);
        int size = json.Root.Length;
        double[][] rows = json.Root.List(row => row.Tuple(size, $"a row of {Spelling.Count(size, "number")}").List(cell => cell.NotNegative()));
        return new SquareMatrix(
            null, new int[size], [.. rows.SelectMany((row, from) => row.Select((value, to) => (from, to, value)).Where(entry => entry.value > 0))]);
    }

    private static SquareMatrix FromList(Table table, ICollection<string> notes)
    {
        int from = table.Column(LinkColumns.From), to = table.Column(LinkColumns.To), probability = table.Column(ProbabilityHeadings());
        NumberReader numbers = table.Numbers(notes, probability);
        OrderedDictionary<string, int> lines = [];
        HashSet<(int, int)> listed = [];
        List<Entry> entries = [];
        foreach (Row row in table.Rows)
        {
            table.RequireFits(row);
            Entry entry = (Index(row[from], row), Index(row[to], row), numbers.NotNegative(row[probability], row.Line, "probability"));
            if (!listed.Add((entry.Row, entry.Column)))
            {
                throw table.File.Error(
                    row.Line, $"The move from {Spelling.Quote(row[from])} to {Spelling.Quote(row[to])} is listed twice.", "List each move once.");
            }
            if (entry.Value > 0)
                entries.Add(entry);
        }
        return new SquareMatrix([.. lines.Keys], [.. lines.Values], entries);

        int Index(string name, Row row)
        {
            lines.TryAdd(Spelling.Composed(name), row.Line, out int index);
            return index;
        }
    }

    private static List<Entry> OnMap(InputFile file, SquareMatrix matrix, SiteNames names, int[] lines, ICollection<string> notes)
    {
        SiteMap map = names.Map;
        if (matrix.Labels is null && matrix.Size != map.Count)
        {
            throw file.Error(
                Text.Of($"The matrix is {matrix.Size} by {matrix.Size}, and the map has {map.Count} sites."), "Give one row and one column for each site.");
        }
        if (matrix.Labels is null && !map.Sites.Index().All(site => site.Item == Text.Of($"{site.Index}")))
            notes.Add($"{file.ShortName} has no labels, so its rows and columns were taken in the map's order: {Text.Some(map.Sites)}.");
        int?[] sites = [.. Enumerable.Range(0, matrix.Size)
            .Select(row => matrix.Labels is null ? row : names.Find(matrix.Labels[row], () => file.Line(matrix.Lines[row])))];
        names.Report(file.ShortName, "row", notes);
        bool[] given = new bool[map.Count];
        for (int row = 0; row < sites.Length; row++)
        {
            if (sites[row] is not { } site)
                continue;
            if (given[site])
                throw file.Error(matrix.Lines[row], $"'{map.Sites[site]}' is there twice, or in two spellings.", "Write each site in one way, with one row.");
            (given[site], lines[site]) = (true, matrix.Lines[row]);
        }
        if (given.Contains(false))
        {
            throw file.Error(
                $"The chain has no row for {Text.Some(map.Sites.Where((_, site) => !given[site]))}.", "Give one row and one column for each site.");
        }
        return [.. matrix.Entries.Where(entry => sites[entry.Row] is not null).Select(entry => (sites[entry.Row]!.Value, Destination(entry), entry.Value))];

        int Destination(Entry entry) => sites[entry.Column] ?? throw file.Error(
            matrix.Lines[entry.Row],
            $"The chain moves to '{matrix.Labels![entry.Column]}', which is outside the largest component.",
            "Set that probability to 0.");
    }

    private static IEnumerable<Entry> Rescaled(InputFile file, SiteMap map, List<Entry> entries, int[] lines, ICollection<string> notes)
    {
        double[] rows = new double[map.Count], columns = new double[map.Count];
        foreach ((int row, int column, double value) in entries)
            (rows[row], columns[column]) = (rows[row] + value, columns[column] + value);
        double rowError = rows.Max(sum => Math.Abs(sum - 1)), columnError = columns.Max(sum => Math.Abs(sum - 1));
        int worst = Array.FindIndex(rows, sum => Math.Abs(sum - 1) == rowError);
        string place = lines[worst] > 0 ? file.Line(lines[worst]) : file.Name, sum = Text.Of($"the row of '{map.Sites[worst]}' sums to {rows[worst]:G10}");
        // Exact columns beside rows that are a little off are no accident of rounding either.
        if ((rowError > Rounding && columnError <= Rounding) || (rowError > 1e-3 && columnError < 1e-9))
        {
            throw new InputException(
                $"The columns sum to 1 but the rows do not ({sum}), so the matrix seems to be transposed.",
                "Transpose it: a row holds the probabilities of leaving one site.",
                place);
        }
        if (rowError > Rounding)
        {
            throw new InputException(
                $"The probabilities do not sum to 1: {sum}.", "Make each row sum to 1; fractions such as 1/3 and percentages such as 25% are read.", place);
        }
        if (rowError > 1e-9)
            notes.Add($"Rescaled {Spelling.Count(rows.Count(total => Math.Abs(total - 1) > 1e-9), "row")} of {file.ShortName} to sum to 1; as written, {sum}.");
        // Rows that are right to the last few bits keep them.
        return entries.Select(entry => Math.Abs(rows[entry.Row] - 1) < 1e-14 ? entry : entry with { Value = entry.Value / rows[entry.Row] });
    }
}
