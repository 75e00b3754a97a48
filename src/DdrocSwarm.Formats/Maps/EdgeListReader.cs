using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a table with one link a row.</summary>
internal static class EdgeListReader
{
    private const string Shapes = "Put the header from,to (and time or length) above a list of links, "
        + "or give a square matrix, GraphML, GeoJSON or a patrolling_sim graph.";

    public static MapBuilder Read(Table table, bool directed, ICollection<string> notes)
    {
        Row header = table.Header!;
        table.NoteSkipped(notes);
        int from = table.Column(LinkColumns.From), to = table.Column(LinkColumns.To);
        int oneWay = table.Column(["oneway", "isoneway", "directed"]), twoWay = table.Column(["twoway", "bidirectional"]);
        SizeColumn? size = SizeColumn.Find(table, header);
        int[] planar = Coordinates(table, "x", "y"), places = planar.Length > 0 ? planar : Coordinates(table, "lon", "lat");
        NumberReader numbers = table.Numbers(notes, [size?.Column ?? -1, .. places]);
        MapBuilder draft = new() { Measure = size?.Measure ?? Measure.Steps, Geographic = planar.Length == 0, SortsNumbers = true };
        foreach (Row row in table.Rows)
            Errors.At(() => table.File.Line(row.Line), () => Add(row));
        NoteUnused(table, header, [from, to, oneWay, twoWay, size?.Column ?? -1, .. places], size is null, notes);
        return draft;

        void Add(Row row)
        {
            table.RequireFits(row);
            if (Numeral.IsMissing(row[from]) || Numeral.IsMissing(row[to]))
                throw new InputException($"The row {table.Quote(row)} does not name both ends of a link.", "Complete it, or remove it.");
            int start = draft.Site(row[from]), end = draft.Site(row[to]);
            bool reversed = row[oneWay] is "-1" or "reverse";
            bool bothWays = oneWay >= 0 ? !reversed && !IsYes(row[oneWay]) : row[twoWay].Length == 0 || IsYes(row[twoWay]);
            draft.Link(reversed ? end : start, reversed ? start : end, size?.Read(row, numbers) ?? 1, bothWays && !directed);
            for (int x = 0; x < places.Length; x += 2)
            {
                if (row[places[x]].Length > 0)
                    draft.Place(x == 0 ? start : end, new Position(Coordinate(row, places[x]), Coordinate(row, places[x + 1])));
            }
        }

        double Coordinate(Row row, int column) => numbers.Read(row[column], row.Line, "coordinate");
    }

    /// <summary>Reads two or three bare columns as from, to and time, as NetworkX writes them.</summary>
    public static MapBuilder ReadWithoutHeader(Table table, bool directed, ICollection<string> notes)
    {
        Row[] rows = [.. table.Sample.Where(row => !row.IsComment).SkipWhile(row => row.Filled < 2)];
        if (rows.Length == 0)
            throw table.File.Error("The file is not a map in any known format.", Shapes);
        Row first = rows[0];
        bool timed = first.Width == 3 && Numeral.Of(first[2]).IsNumber;
        bool adjacency = first.Width == 3 && rows.All(row => row.Cells.All(cell => cell is "0" or "1"));
        if (adjacency || (first.Width > 3 && rows.Skip(1).All(row => Numeral.Of(row[1]).IsNumber)))
        {
            string shape = $"{Spelling.Count(table.Rows.Count(), "row")} and {Spelling.Count(first.Width, "column")}";
            throw table.File.Error(first.Line, $"The table has no from,to header, and with {shape} it is no square matrix.", Shapes);
        }
        // A header in unknown words would become a link between two sites that nothing else mentions.
        bool linked = table.Rows.Any(row => row.Line > first.Line && (row.Cells.Take(2).Contains(first[0]) || row.Cells.Take(2).Contains(first[1])));
        bool numbered = Numeral.Of(first[0]).IsNumber && Numeral.Of(first[1]).IsNumber;
        if (!(linked || numbered) || !(timed || first.Width == 2 || first[2] == "{}"))
            throw table.File.Error(first.Line, $"The row {table.Quote(first)} is neither a known header nor a link.", Shapes);
        notes.Add($"{table.File.ShortName} has no header, so its columns were read as from, to{(timed ? " and time" : "")}.");
        return Read(table.WithHeader(new Row(first.Line - 1, timed ? ["from", "to", "time"] : first.Width == 2 ? ["from", "to"] : ["from", "to", ""])), directed, notes);
    }

    private static int[] Coordinates(Table table, string east, string north)
    {
        int[] columns =
            [Column("from", "source", east, 1), Column("from", "source", north, 1), Column("to", "target", east, 2), Column("to", "target", north, 2)];
        return columns.Contains(-1) ? [] : columns;

        int Column(string end, string synonym, string axis, int number) => table.Column([end + axis, synonym + axis, axis + (number == 1 ? "1" : "2")]);
    }

    private static bool IsYes(string cell) => cell.ToLowerInvariant() switch
    {
        "yes" or "y" or "true" or "t" or "1" or "1.0" or "x" or "ja" or "wahr" or "oui" or "vrai" or "si" or "sí" or "verdadero" => true,
        "" or "no" or "n" or "false" or "f" or "0" or "0.0" or "nein" or "falsch" or "non" or "faux" or "falso" => false,
        _ => throw new InputException($"The direction {Spelling.Quote(cell)} is neither yes nor no.", "Write yes or no, true or false, or 1 or 0."),
    };

    // A column of times or directions under an unknown heading would otherwise change the map unnoticed.
    private static void NoteUnused(Table table, Row header, int[] used, bool inSteps, ICollection<string> notes)
    {
        string[] unused = [.. header.Cells.Where((heading, column) => heading.Length > 0 && !used.Contains(column))];
        string effect = inSteps ? " None is headed time or length, so the map is in steps." : "";
        if (unused.Length > 0)
            notes.Add($"Columns of {table.File.ShortName} that were not used: {Text.Some(unused, 8)}.{effect}");
    }
}
