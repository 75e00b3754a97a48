namespace DdrocSwarm.Formats;

/// <summary>Where in a table a square matrix lies.</summary>
/// <param name="Rows">Its rows.</param>
/// <param name="Columns">For each row, the column that belongs to the same site.</param>
/// <param name="Labels">For each row its name, or null where the matrix has no labels.</param>
/// <param name="Ignored">The headings of columns outside the matrix.</param>
internal sealed record MatrixLayout(Row[] Rows, int[] Columns, string[]? Labels, string[] Ignored)
{
    public static bool IsBlank(string cell) => cell is "" or "-" or "–" or "—";

    /// <summary>Whether some row names the rows below it, as the top of a matrix with labels on both sides does.</summary>
    public static bool IsLabelled(Table table) => LabelRow(table, side: 0) is not null;

    /// <summary>The layout, or null if the table's shape is not that of a square matrix.</summary>
    public static MatrixLayout? Find(Table table)
    {
        int side = table.Sample is [.., Row last] ? Math.Max(Array.FindIndex(last.Cells, cell => !IsBlank(cell) && !IsNumber(cell)), 0) : 0;
        Row? top = LabelRow(table, side: 0);
        if (top is not null || (top = LabelRow(table, side)) is null)
            side = 0;
        IEnumerable<Row> below = table.WithHeader(null).Rows.Where(row => row.Line > (top?.Line ?? 0));
        Row[] rows = [.. below.Take(FileLimits.MatrixSites + 2).Select(row => LabelFirst(row, side))];
        if (rows.Length > FileLimits.MatrixSites + 1 || (top is not null && rows.Length > FileLimits.MatrixSites))
        {
            return rows[^1].Cells.Length < FileLimits.MatrixSites ? null : throw table.File.Error(
                Text.Of($"The matrix has more than {FileLimits.MatrixSites:N0} rows."),
                "List its entries instead, one a row, under a header that begins from,to.");
        }
        return top is null ? ByShape(table, rows) : ByLabels(table, WithRowNames(top, rows), rows);
    }

    private static Row LabelFirst(Row row, int side) =>
        side == 0 ? row : new Row(row.Line, [row[side], .. row.Cells.Where((_, column) => column != side)]);

    // R rewrites the names of columns and leaves those of rows as they are.
    private static Row WithRowNames(Row top, Row[] rows)
    {
        HashSet<string> names = [.. rows.Select(row => row[0]).Where(name => name.Length > 0)];
        ILookup<string, string> rewritten = names.ToLookup(GeneratedLabels.InR);
        return new Row(top.Line, Array.ConvertAll(top.Cells, Original));

        string Original(string cell) =>
            !names.Contains(cell) && rewritten[cell].Count() == 1 ? rewritten[cell].Single() : cell;
    }

    private static Row? LabelRow(Table table, int side)
    {
        Row[] rows = [.. table.Sample.Where(row => !row.IsComment).Select(row => LabelFirst(row, side))];
        for (int index = 0; index + 2 < rows.Length; index++)
        {
            Row top = rows[index];
            Row[] below = [.. rows.Skip(index + 1).Where(row => !Heading.IsTotal(row[0]))];
            top = WithRowNames(top, below);
            bool corner = top.Cells.Length >= below.Select(row => row.Width).DefaultIfEmpty().Max();
            string[] labels = [.. top.Cells.Skip(corner ? 1 : 0).Where(cell => cell.Length > 0).Select(Spelling.Loose)];
            int named = below.Select(row => Spelling.Loose(row[0])).Intersect(labels).Count();
            // Among words most is enough, so that one misspelt label is reported as such. Numbers may match by chance.
            if (IsNumbers(rows[index]))
            {
                return named >= 2 && named == below.Length && labels.Distinct().Count() == labels.Length && (!corner || IsCorner(table, top, below))
                    ? top
                    : null;
            }
            if (named >= 2 && 3 * named >= 2 * below.Length)
                return top;
        }
        return null;
    }

    private static MatrixLayout ByLabels(Table table, Row top, Row[] rows)
    {
        // R, and people who part cells with spaces, leave the corner out.
        int shift = top.Cells.Length < rows.Max(row => row.Width) && top[0].Length > 0 && rows.Any(row => row[0] == top[0]) ? 1 : 0;
        Func<string, string> key = rows.DistinctBy(row => Spelling.Loose(row[0])).Count() == rows.Length ? Spelling.Loose : Spelling.Composed;
        Dictionary<string, int> unused = [];
        for (int column = 1; column < top.Width + shift; column++)
        {
            if (top[column - shift] is { Length: > 0 } label && !unused.TryAdd(key(label), column))
                throw table.File.Error(top.Line, $"Two columns are headed {Spelling.Quote(label)}.", "Give each site one column.");
        }
        rows = [.. rows.Where(row => !Heading.IsTotal(row[0]))];
        int[] columns = new int[rows.Length];
        foreach ((int index, Row row) in rows.Index())
        {
            if (!unused.Remove(key(row[0]), out columns[index]))
            {
                throw table.File.Error(
                    row.Line, $"The row {Spelling.Quote(row[0])} has no column of its own.", "Give the rows and the columns the same names, each once.");
            }
            if (row.Width > top.Cells.Length + shift)
                throw Ragged(table, row, top.Cells.Length + shift);
        }
        RequireWhole(table, rows, columns.Max() + 1);
        foreach (int column in unused.Values)
        {
            if (!Heading.IsTotal(top[column - shift])
                && rows.All(row => IsBlank(row[column]) || IsNumber(row[column])) && rows.Any(row => IsNumber(row[column])))
                throw table.File.Error(top.Line, $"The column {Spelling.Quote(top[column - shift])} has no row.", "Add its row, or remove the column.");
        }
        return new MatrixLayout(rows, columns, Array.ConvertAll(rows, row => row[0]), [.. unused.Values.Select(column => top[column - shift])]);
    }

    private static MatrixLayout? ByShape(Table table, Row[] all)
    {
        int first = Array.FindIndex(all, IsNumbers);
        if (first < 0)
            return null;
        Row[] rows = all[first..];
        int width = rows.Max(row => row.Width);
        if (first > 0 && width == rows.Length + 1 && GeneratedLabels.OnlyCount([.. all[first - 1].Cells.TakeLast(rows.Length)])
            && all[first - 1].Filled >= rows.Length && all[first - 1][0] is "" or "V1" or "X1")
            return Whole(table, rows, 1, Array.ConvertAll(rows, row => row[0]));
        int named = rows.Count(row => !IsNumber(row[0]) && !IsBlank(row[0]) && !Numeral.IsMissing(row[0]));
        if (2 * named > rows.Length)
            return width == rows.Length + 1 ? Whole(table, rows, 1, Array.ConvertAll(rows, row => row[0])) : null;
        if (width == rows.Length || (width < rows.Length && rows.All(row => row.Cells.Length == rows.Length)))
        {
            bool headed = first > 0 && all[first - 1].Filled == rows.Length && all[first - 1].Width == rows.Length;
            return Whole(table, rows, 0, headed ? all[first - 1].Cells[..rows.Length] : null);
        }
        // A data frame saved without its index has the column numbers on top.
        bool numbered = width > 3 && rows.Length == width + 1 && Enumerable.Range(0, width).All(column => rows[0][column] == Text.Of($"{column}"));
        return numbered ? Whole(table, rows[1..], 0, rows[0].Cells[..width]) : null;
    }

    private static MatrixLayout Whole(Table table, Row[] rows, int firstColumn, string[]? labels)
    {
        RequireWhole(table, rows, firstColumn + rows.Length);
        return new MatrixLayout(rows, [.. Enumerable.Range(firstColumn, rows.Length)], labels, []);
    }

    // A short row has lost a cell, and nothing tells which.
    private static void RequireWhole(Table table, Row[] rows, int width)
    {
        if (rows.FirstOrDefault(row => row.Cells.Length < width) is { } cut)
            throw Ragged(table, cut, width);
    }

    private static InputException Ragged(Table table, Row row, int width) => table.File.Error(
        row.Line, Text.Of($"The row has {row.Cells.Length} cells, and the matrix needs {width}."),
        "Give it one entry for each site, with 0 where there is nothing.");

    // Without labels, a symmetric matrix with an empty diagonal also has a first row that repeats its first column.
    private static bool IsCorner(Table table, Row top, Row[] below)
    {
        if (!IsBlank(top[0]))
            return !IsNumber(top[0]) && !Numeral.IsMissing(top[0]);
        if (!top.Cells[1..top.Width].All(cell => Numeral.IsDigits(cell) || !IsNumber(cell) && !IsBlank(cell)))
            return false;
        return top[1] == "0" || !below.Index().All(row => IsBlank(row.Item[row.Index + 1])) ? true : throw table.File.Error(
            top.Line,
            "The first row and column may be site numbers, or may be entries.",
            "Write 'site' in the top left cell if they are labels, and 0 if they are not.");
    }

    private static bool IsNumber(string cell) => Numeral.Of(cell).IsNumber;

    private static bool IsNumbers(Row row) => row.Cells.Skip(1).Any(IsNumber) && 2 * row.Cells.Count(IsNumber) >= row.Cells.Count(cell => !IsBlank(cell));
}
