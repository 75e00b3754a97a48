namespace DdrocSwarm.Formats;

/// <summary>Where in a table a square matrix lies.</summary>
/// <param name="Rows">Its rows.</param>
/// <param name="Columns">For each row, the column that belongs to the same site.</param>
/// <param name="Labels">For each row its name, or null where the matrix has no labels.</param>
/// <param name="Ignored">The headings of columns outside the matrix.</param>
internal sealed record MatrixLayout(Row[] Rows, int[] Columns, string[]? Labels, string[] Ignored)
{
    public static bool IsBlank(string cell) => cell is "" or "-" or "–" or "—";

    /// <summary>The row whose cells name the rows below it, as the top of a matrix with labels on both sides does.</summary>
    public static Row? LabelRow(Table table)
    {
        Row[] rows = [.. table.Sample.Where(row => !row.IsComment)];
        for (int top = 0; top + 2 < rows.Length; top++)
        {
            Row[] below = [.. rows.Skip(top + 1).Where(row => !IsTotal(row[0]))];
            bool corner = rows[top].Cells.Length >= below.Select(row => row.Width).DefaultIfEmpty().Max();
            HashSet<string> labels = [.. rows[top].Cells.Skip(corner ? 1 : 0).Where(cell => cell.Length > 0).Select(Spelling.Loose)];
            int named = below.Select(row => Spelling.Loose(row[0])).Distinct().Count(labels.Contains);
            // Most is enough, so that one misspelt label is reported as such.
            if (named >= 2 && 3 * named >= 2 * below.Length && !(corner && IsNumber(rows[top][0])) && (corner || !IsNumber(rows[top][0]) || named == below.Length))
                return IsFirstRowOfNumbers(table, rows[top], below) ? null : rows[top];
            if (IsNumbers(rows[top]))
                break;
        }
        return null;
    }

    /// <summary>The layout, or null if the table's shape is not that of a square matrix.</summary>
    public static MatrixLayout? Find(Table table)
    {
        Row? top = LabelRow(table);
        Row[] rows = [.. table.WithHeader(null).Rows.Where(row => row.Line > (top?.Line ?? 0)).Take(FileLimits.MatrixSites + 2)];
        if (rows.Length > FileLimits.MatrixSites + 1 || (top is not null && rows.Length > FileLimits.MatrixSites))
        {
            return rows[^1].Cells.Length < FileLimits.MatrixSites ? null : throw table.File.Error(
                Text.Of($"The matrix has more than {FileLimits.MatrixSites:N0} rows."), "List its entries instead, one a row, under a header that begins from,to.");
        }
        return top is null ? ByShape(table, rows) : ByLabels(table, top, rows);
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
        rows = [.. rows.Where(row => !IsTotal(row[0]))];
        int[] columns = new int[rows.Length];
        foreach ((int index, Row row) in rows.Index())
        {
            if (!unused.Remove(key(row[0]), out columns[index]))
                throw table.File.Error(row.Line, $"The row {Spelling.Quote(row[0])} has no column of its own.", "Give the rows and the columns the same names, each once.");
            if (row.Width > top.Cells.Length + shift)
                throw Ragged(table, row, top.Cells.Length + shift);
        }
        RequireWhole(table, rows, columns.Max() + 1);
        foreach (int column in unused.Values)
        {
            if (!IsTotal(top[column - shift]) && rows.All(row => IsBlank(row[column]) || IsNumber(row[column])) && rows.Any(row => IsNumber(row[column])))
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
        if (rows.All(row => row[0].Length > 0 && !IsNumber(row[0]) && !IsBlank(row[0])))
            return width == rows.Length + 1 ? Whole(table, rows, 1, Array.ConvertAll(rows, row => row[0])) : null;
        if (rows.Any(row => !IsBlank(row[0]) && !IsNumber(row[0])) && width <= 3)
            return null;
        if (width == rows.Length || (width < rows.Length && rows.All(row => row.Cells.Length == rows.Length)))
            return Whole(table, rows, 0, first > 0 && all[first - 1].Filled == rows.Length && all[first - 1].Width == rows.Length ? all[first - 1].Cells[..rows.Length] : null);
        // A data frame saved without its index has the column numbers on top.
        bool numbered = width > 3 && rows.Length == width + 1 && rows[0].Cells.Take(width).Index().All(cell => cell.Item == Text.Of($"{cell.Index}"));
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
        row.Line, Text.Of($"The row has {row.Cells.Length} cells, and the matrix needs {width}."), "Give it one entry for each site, with 0 where there is nothing.");

    // Without labels, a symmetric matrix with an empty diagonal also has a first row that repeats its first column.
    private static bool IsFirstRowOfNumbers(Table table, Row top, Row[] below)
    {
        if (!IsBlank(top[0]) || !IsNumbers(top) || top[1] == "0" || !below.Index().All(row => IsBlank(row.Item[row.Index + 1])))
            return false;
        string[] labels = top.Cells[1..top.Width];
        return labels.Distinct().Count() < labels.Length || !labels.All(label => label.Length > 0 && label.All(char.IsAsciiDigit)) ? true : throw table.File.Error(
            top.Line, "The first row and column may be site numbers, or may be entries.", "Write 'site' in the top left cell if they are labels, and 0 if they are not.");
    }

    private static bool IsTotal(string label) => Spelling.Key(label) is "total" or "sum";

    private static bool IsNumber(string cell) => Numeral.Of(cell).IsNumber;

    private static bool IsNumbers(Row row) => row.Cells.Skip(1).Any(IsNumber) && 2 * row.Cells.Count(IsNumber) >= row.Cells.Count(cell => !IsBlank(cell));
}
