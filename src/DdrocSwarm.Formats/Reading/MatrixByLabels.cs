using static DdrocSwarm.Formats.MatrixCells;

namespace DdrocSwarm.Formats;

/// <summary>Finds a matrix whose rows and columns are both labelled, with the columns in any order.</summary>
internal static class MatrixByLabels
{
    /// <summary>The row that names the rows below it, with <paramref name="labelColumn"/> moved first.</summary>
    public static Row? FindTop(Table table, int labelColumn)
    {
        Row[] rows = [.. table.Sample.Where(row => !row.IsComment).Select(row => row.WithColumnFirst(labelColumn))];
        for (int index = 0; index + 2 < rows.Length; index++)
        {
            Row top = rows[index];
            Row[] below = [.. rows.Skip(index + 1).Where(row => !Heading.IsTotal(row[0]))];
            bool hasCorner = top.Cells.Length >= below.Select(row => row.Width).DefaultIfEmpty().Max();
            IEnumerable<string> headings = WithRowNames(top, below).Cells.Skip(hasCorner ? 1 : 0);
            string[] labels = [.. headings.Where(cell => cell.Length > 0).Select(Spelling.Loose)];
            int named = below.Select(row => Spelling.Loose(row[0])).Intersect(labels).Count();
            if (IsRowOfEntries(top))
            {
                // Numbers may match by chance, so all of them must.
                bool allMatch = named >= 2 && named == below.Length && labels.Distinct().Count() == labels.Length;
                return allMatch && (!hasCorner || StartsWithCorner(table, top, below)) ? top : null;
            }
            // Among words two in three are enough, so that one misspelt label is reported as such.
            if (named >= 2 && 3 * named >= 2 * below.Length)
                return top;
        }
        return null;
    }

    public static MatrixLayout Find(Table table, Row writtenTop, Row[] below)
    {
        Row top = WithCorner(WithRowNames(writtenTop, below), below);
        bool looseIsEnough = below.DistinctBy(row => Spelling.Loose(row[0])).Count() == below.Length;
        Func<string, string> key = looseIsEnough ? Spelling.Loose : Spelling.Composed;
        Dictionary<string, int> unclaimed = ColumnsByLabel(table, top, key);
        Row[] rows = [.. below.Where(row => !Heading.IsTotal(row[0]))];
        int[] columns = new int[rows.Length];
        foreach ((int index, Row row) in rows.Index())
        {
            if (!unclaimed.Remove(key(row[0]), out columns[index]))
            {
                throw table.File.Error(
                    row.Line,
                    $"The row {Spelling.Quote(row[0])} has no column of its own.",
                    "Give the rows and the columns the same names, each once.");
            }
            if (row.Width > top.Cells.Length)
                throw WrongWidth(table, row, top.Cells.Length);
        }
        RequireWidth(table, rows, columns.Max() + 1);
        foreach (int column in unclaimed.Values)
            RequireNoEntries(table, top, rows, column);
        return new MatrixLayout(rows, columns, Array.ConvertAll(rows, row => row[0]), top)
        {
            Ignored = [.. unclaimed.Values.Select(column => top[column])],
            Corner = top[0],
        };
    }

    // R rewrites the names of columns and leaves those of rows as they are.
    private static Row WithRowNames(Row top, Row[] rows)
    {
        HashSet<string> names = [.. rows.Select(row => row[0]).Where(name => name.Length > 0)];
        ILookup<string, string> rewritten = names.ToLookup(GeneratedLabels.InR);
        return new Row(top.Line, Array.ConvertAll(top.Cells, Original));

        string Original(string cell) =>
            !names.Contains(cell) && rewritten[cell].Count() == 1 ? rewritten[cell].Single() : cell;
    }

    // R, and people who part cells with spaces, leave the corner out.
    private static Row WithCorner(Row top, Row[] rows)
    {
        bool isShort = top.Cells.Length < rows.Max(row => row.Width);
        bool startsWithLabel = top[0].Length > 0 && rows.Any(row => row[0] == top[0]);
        return isShort && startsWithLabel ? new Row(top.Line, ["", .. top.Cells]) : top;
    }

    private static Dictionary<string, int> ColumnsByLabel(Table table, Row top, Func<string, string> key)
    {
        Dictionary<string, int> columns = [];
        for (int column = 1; column < top.Width; column++)
        {
            if (top[column].Length > 0 && !columns.TryAdd(key(top[column]), column))
            {
                throw table.File.Error(
                    top.Line, $"Two columns are headed {Spelling.Quote(top[column])}.", "Give each site one column.");
            }
        }
        return columns;
    }

    // A column of remarks or totals may be left over, but one of entries has lost its row.
    private static void RequireNoEntries(Table table, Row top, Row[] rows, int column)
    {
        string[] cells = [.. rows.Select(row => row[column]).Where(cell => !IsBlank(cell))];
        if (!Heading.IsTotal(top[column]) && cells.All(IsEntry) && cells.Any(IsNumber))
        {
            throw table.File.Error(
                top.Line,
                $"The column {Spelling.Quote(top[column])} has no row.",
                "Add its row, or remove the column.");
        }
    }

    // Without labels, a symmetric matrix with an empty diagonal also has a first row that repeats its first column.
    private static bool StartsWithCorner(Table table, Row top, Row[] below)
    {
        if (!IsBlank(top[0]))
            return IsWord(top[0]);
        if (!top.Cells[1..top.Width].All(cell => Numeral.IsDigits(cell) || IsWord(cell)))
            return false;
        bool diagonalIsBlank = below.Index().All(row => IsBlank(row.Item[row.Index + 1]));
        if (top[1] == "0" || !diagonalIsBlank)
            return true;
        throw table.File.Error(
            top.Line,
            "The first row and column may be site numbers, or may be entries.",
            "Write 'site' in the top left cell if they are labels, and 0 if they are not.");
    }
}
