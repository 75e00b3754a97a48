namespace DdrocSwarm.Formats;

/// <summary>Tells an edge list from a matrix, and reads it.</summary>
internal static class TableMapReader
{
    private const string Shapes = "Put the header from,to (and time or length) above a list of links, "
        + "or give a square matrix, or a map in another format that the manual lists.";

    public static MapBuilder Read(MapInput input)
    {
        Table table = Table.Open(input.File, LinkColumns.IsHeader);
        if (IsHeadedEdgeList(table))
            return EdgeListReader.Read(table, input);
        if (MatrixLayout.Find(table) is { } layout)
            return MatrixMapReader.Read(table, layout, input);
        return EdgeListReader.Read(WithAssumedHeader(table, input.Notes), input);
    }

    public static MapBuilder ReadSheet(MapInput input)
    {
        InputFile file = input.File;
        if (input.Options.Sheet is { } sheet && file.Sheet is null)
            file = file.WithSheet(sheet);
        else if (input.Options.Sheet is not null)
            input.Notes.Add($"--sheet has no effect, as {file.ShortName} names its sheet.");
        Workbook.NoteSheet(file, input.Notes);
        return Read(new MapInput(file, input.Options, input.Notes));
    }

    // Sites called u and v, or start and end, make the top of a matrix look like a header.
    private static bool IsHeadedEdgeList(Table table) =>
        table.Header is { } header && (Heading.Find(header, LinkColumns.From) == 0 || !MatrixLayout.IsLabelled(table));

    // Two or three bare columns are from, to and a weight, which is a time unless a title says otherwise.
    private static Table WithAssumedHeader(Table table, ICollection<string> notes)
    {
        Row[] rows = [.. table.Sample.Where(row => !row.IsComment).SkipWhile(row => row.Filled < 2)];
        if (rows.Length == 0)
            throw table.File.Error("The file is not a map in any known format.", Shapes);
        Row header = InPlaceOfGeneratedHeader(rows[0]) ?? AboveBareColumns(table, rows);
        string columns = header.Cells.Contains("weight") ? "from, to and time" : "from, to";
        notes.Add($"{table.File.ShortName} has no header, so its columns were read as {columns}.");
        return table.WithHeader(header);
    }

    // A data frame without names is headed V1,V2 or Var1,Var2, or 0,1 after the empty heading of its index.
    private static Row? InPlaceOfGeneratedHeader(Row first)
    {
        bool hasIndex = first[0].Length == 0;
        string[] headings = first.Cells[(hasIndex ? 1 : 0)..first.Width];
        bool isGenerated = hasIndex || headings[0] is "V1" or "Var1";
        if (!isGenerated || headings.Length > 3 || !GeneratedLabels.OnlyCount(headings))
            return null;
        string[] assumed = headings.Length == 3 ? ["from", "to", "weight"] : ["from", "to"];
        return new Row(first.Line, hasIndex ? ["", .. assumed] : assumed);
    }

    private static Row AboveBareColumns(Table table, Row[] rows)
    {
        Row first = rows[0];
        bool isAdjacency = first.Width == 3 && rows.All(row => row.Cells.All(cell => cell is "0" or "1"));
        if (isAdjacency || (first.Width > 3 && rows.Skip(1).All(row => MatrixCells.IsNumber(row[1]))))
        {
            string shape = $"{Spelling.Count(table.Rows.Count(), "row")} and {Spelling.Count(first.Width, "column")}";
            throw table.File.Error(
                first.Line, $"The table has no from,to header, and with {shape} it is no square matrix.", Shapes);
        }
        // A header in unknown words would become a link between two sites that nothing else mentions.
        string[] ends = [first[0], first[1]];
        bool isMentioned = table.Rows.Any(row => row.Line > first.Line && row.Cells.Take(2).Any(ends.Contains));
        bool isTimed = first.Width == 3 && MatrixCells.IsNumber(first[2]);
        if ((isMentioned || ends.All(MatrixCells.IsNumber)) && (isTimed || first.Width == 2))
            return new Row(first.Line - 1, isTimed ? ["from", "to", "weight"] : ["from", "to"]);
        throw table.File.Error(
            first.Line, $"The row {table.Quote(first)} is neither a known header nor a link.", Shapes);
    }
}
