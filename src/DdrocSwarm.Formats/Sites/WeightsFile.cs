using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a weight for each site, by name, in any order and scale.</summary>
internal static class WeightsFile
{
    public static readonly string[] Headings =
        ["weight", "weights", "share", "probability", "prob", "p", "nominal", "visits", "priority", "risk", "value", "count"];

    /// <summary>The weights in the map's order, as written. <paramref name="removed"/> are sites that were left out of the map.</summary>
    public static double[] Read(string path, SiteMap map, ICollection<string> notes, IReadOnlyCollection<string>? removed = null) =>
        Read(InputFile.Open(path), map, notes, removed);

    public static double[] Read(InputFile file, SiteMap map, ICollection<string> notes, IReadOnlyCollection<string>? removed = null)
    {
        file.NoteEncoding(notes);
        SiteNames names = new(map, removed);
        if (file.IsJsonObject)
        {
            using JsonFile json = new(file);
            return Arrange(FromJson(json.Root), names, file.Name, file.ShortName, notes);
        }
        return Unlabelled(file, names, notes) ?? Arrange(FromTable(SiteTable.Open(file, names, notes), notes), names, file.Name, file.ShortName, notes);
    }

    public static NamedWeight[] FromJson(JsonField weights)
    {
        string place = weights.Place;
        return [.. weights.Members().All.Select(member => new NamedWeight(member.Key, member.NotNegative(), place))];
    }

    /// <summary>Puts weights in the map's order, and refuses names that are unknown, repeated or missing.</summary>
    public static double[] Arrange(IEnumerable<NamedWeight> entries, SiteNames names, string place, string source, ICollection<string> notes)
    {
        double?[] weights = new double?[names.Map.Count];
        foreach (NamedWeight entry in entries)
        {
            if (names.Find(entry.Name, () => entry.Place) is { } site)
            {
                weights[site] = weights[site] is null
                    ? entry.Weight
                    : throw new InputException($"'{entry.Name}' has a weight already.", "List each site once.", entry.Place);
            }
        }
        names.Report(source, "weight", notes);
        if (weights.Contains(null))
        {
            throw new InputException(
                $"There is no weight for {Text.Some(names.Map.Sites.Where((_, site) => weights[site] is null))}.", "List every site of the map.", place);
        }
        return Positive(Array.ConvertAll(weights, weight => weight.GetValueOrDefault()), place);
    }

    private static IEnumerable<NamedWeight> FromTable(SiteTable sites, ICollection<string> notes)
    {
        Table table = sites.Table;
        int column = table.Column(Headings);
        if (column < 0)
        {
            column = sites.NumericColumns() is [int only] ? only
                : table.Sample.All(row => row.Width <= 2) ? 1 - sites.Site
                : throw table.File.Error(
                    "It is not clear which column holds the weights.", "Use the header site,weight, and a decimal point where commas part the cells.");
        }
        NumberReader numbers = table.Numbers(notes, column);
        foreach (Row row in sites.Rows)
        {
            table.RequireFits(row);
            if (table.Header is null && table.Delimiter == ',' && Numeral.Of(row[column + 1]).IsNumber && column + 1 != sites.Site)
                throw table.File.Error(row.Line, "The row has two numbers.", "Use a decimal point where commas part the cells.");
            yield return new NamedWeight(sites.NameIn(row), numbers.NotNegative(row[column], row.Line, "weight"), table.File.Line(row.Line));
        }
    }

    // A bare column or row of numbers, as NumPy saves a vector.
    private static double[]? Unlabelled(InputFile file, SiteNames names, ICollection<string> notes)
    {
        Table lines = Table.OneColumn(file), cells = Table.Open(file, _ => false);
        Row[] sample = [.. lines.Sample.Where(row => !row.IsComment).SkipWhile(row => Headings.Contains(Heading.Of(row[0]).Key))];
        // With numbered sites, 0,5 is site 0 and its weight; it is a decimal comma only where the first parts repeat.
        bool column = sample.Length > 1 && sample.All(row => row.Width == 1 && Numeral.Of(row[0]).IsNumber && !row[0].Contains(' '))
            && (cells.Sample.All(row => row.Width == 1) || cells.Sample.DistinctBy(row => row[0]).Count() <= (cells.Sample.Length + 1) / 2);
        Table table = column ? lines : cells;
        if (!column && !(cells.Sample is [Row only] && only.Cells.Take(only.Width).All(cell => Numeral.Of(cell).IsNumber)))
            return null;
        (string Cell, int Line)[] entries = [.. table.Rows.Where(row => !column || row.Line >= sample[0].Line)
            .SelectMany(row => row.Cells.Take(row.Width).Select(cell => (cell, row.Line))).Take(Limits.Sites + 1)];
        if (entries.Length != names.Map.Count)
        {
            throw file.Error(
                $"The file lists {Spelling.Count(entries.Length, "number")} without names, and the map has {names.Map.Count} sites.",
                "Use the header site,weight.");
        }
        notes.Add($"{file.ShortName} names no sites, so its weights were taken in the map's order: {Text.Some(names.Map.Sites)}.");
        NumberReader numbers = new(table, entries.Select(entry => entry.Cell), notes);
        return Positive([.. entries.Select(entry => numbers.NotNegative(entry.Cell, entry.Line, "weight"))], file.Name);
    }

    private static double[] Positive(double[] weights, string place) =>
        weights.Any(weight => weight > 0) ? weights : throw new InputException("Every weight is 0.", "Give at least one site a positive weight.", place);
}
