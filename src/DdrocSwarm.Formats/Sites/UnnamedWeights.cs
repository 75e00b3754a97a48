using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads weights that name no sites, as NumPy, pandas, R and MATLAB save a vector.</summary>
internal static class UnnamedWeights
{
    /// <summary>The headings that R and MATLAB make up for a vector.</summary>
    private static readonly string[] GeneratedHeadings = ["x", "v1", "var1"];

    /// <summary>The weights, taken to be in the map's order; or null if the file is of another shape.</summary>
    public static double[]? Read(InputFile file, SiteNames names, ICollection<string> notes)
    {
        double[]? weights = FromJsonList(file) ?? FromTable(file, names, notes);
        if (weights is null)
            return null;
        SiteMap map = names.Map;
        if (weights.Length != map.Count)
        {
            string listed = Spelling.Count(weights.Length, "number");
            string cause = Text.Of($"The file lists {listed} without names, and the map has {map.Count} sites.");
            throw file.Error(cause, "Use the header site,weight.");
        }
        string order = Text.Some(map.Sites);
        notes.Add($"{file.ShortName} names no sites, so its weights were taken in the map's order: {order}.");
        return weights;
    }

    private static double[]? FromJsonList(InputFile file)
    {
        bool holdsOnlyNumbers = !file.Head.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));
        if (!file.Head.StartsWith('[') || !holdsOnlyNumbers)
            return null;
        using JsonFile json = new(file);
        return json.Root.List(weight => weight.NotNegative());
    }

    private static double[]? FromTable(InputFile file, SiteNames names, ICollection<string> notes)
    {
        Table lines = Table.OneColumn(file);
        Table cells = Table.Open(file, _ => false);
        Row[] firstLines = [.. lines.Sample.Where(row => !row.IsComment).SkipWhile(IsHeading)];
        if (IsColumn(firstLines, cells))
            return Numbers(lines, lines.Rows.Where(row => row.Line >= firstLines[0].Line), firstColumn: 0, notes);
        if (cells.Sample is [Row only] && only.Cells.Take(only.Width).All(IsNumber))
            return Numbers(cells, cells.Rows, firstColumn: 0, notes);
        return IsIndexedColumn(cells, names) ? Numbers(cells, cells.Rows.Skip(1), firstColumn: 1, notes) : null;
    }

    private static bool IsHeading(Row row)
    {
        string key = Heading.Of(row[0]).Key;
        return WeightsFile.Headings.Contains(key) || GeneratedHeadings.Contains(key);
    }

    private static bool IsColumn(Row[] lines, Table cells)
    {
        if (lines.Length < 2 || !lines.All(row => row.Width == 1 && IsNumber(row[0]) && !row[0].Contains(' ')))
            return false;
        // With numbered sites, 0,5 is site 0 and its weight. It has a decimal comma only if the first parts repeat.
        int firstParts = cells.Sample.DistinctBy(row => row[0]).Count();
        return cells.Sample.All(row => row.Width == 1) || firstParts <= (cells.Sample.Length + 1) / 2;
    }

    // A data frame of one column, beside an index that only counts its rows.
    private static bool IsIndexedColumn(Table table, SiteNames names)
    {
        if (table.Sample is not [{ Cells: ["", _] }, ..] || table.Sample.Any(row => row.Width > 2))
            return false;
        string[] index = [.. table.Rows.Skip(1).Take(Limits.Sites + 1).Select(row => row[0])];
        return GeneratedLabels.OnlyCount(index) && !index.All(names.Knows);
    }

    private static double[] Numbers(Table table, IEnumerable<Row> rows, int firstColumn, ICollection<string> notes)
    {
        (string Text, int Line)[] cells = [.. rows.SelectMany(CellsOf).Take(Limits.Sites + 1)];
        NumberReader numbers = new(table, cells.Select(cell => cell.Text), notes);
        return Array.ConvertAll(cells, cell => numbers.NotNegative(cell.Text, cell.Line, "weight"));

        IEnumerable<(string, int)> CellsOf(Row row) =>
            row.Cells.Take(row.Width).Skip(firstColumn).Select(text => (text, row.Line));
    }

    private static bool IsNumber(string cell) => Numeral.Of(cell).IsNumber;
}
