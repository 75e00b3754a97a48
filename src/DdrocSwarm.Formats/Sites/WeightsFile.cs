using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a weight for each site, by name, in any order and scale.</summary>
internal static class WeightsFile
{
    public static readonly string[] Headings =
    [
        "weight", "weights", "share", "probability", "prob", "p", "nominal", "visits", "priority", "risk", "value",
        "count",
    ];

    private const string Remedy = "Give a CSV table with the header site,weight.";

    /// <summary>The weights in the map's order, as written.</summary>
    /// <param name="path">The file.</param>
    /// <param name="map">The map.</param>
    /// <param name="notes">Receives a sentence for each thing that was assumed or left out.</param>
    /// <param name="removed">Sites that were left out of the map, which the file may still name.</param>
    public static double[] Read(
        string path, SiteMap map, ICollection<string> notes, IReadOnlyCollection<string>? removed = null) =>
        Read(InputFile.Open(path), map, notes, removed);

    public static double[] Read(
        InputFile file, SiteMap map, ICollection<string> notes, IReadOnlyCollection<string>? removed = null)
    {
        SiteNames names = new(map, removed);
        return SiteFile.Read(file, "a table of weights", Remedy, notes, () => Read(file, names, notes));
    }

    public static NamedValue[] FromJson(JsonField weights)
    {
        string place = weights.Place;
        return [.. weights.Members().All.Select(member => new NamedValue(member.Key, member.NotNegative(), place))];
    }

    /// <summary>Puts weights in the map's order, and refuses names that are unknown, repeated or missing.</summary>
    public static double[] Arrange(
        IEnumerable<NamedValue> entries, SiteNames names, string place, string source, ICollection<string> notes)
    {
        double?[] weights = NamedValue.BySite(entries, names, "weight", source, notes);
        if (weights.Contains(null))
        {
            string missing = Text.Some(names.Map.Sites.Where((_, site) => weights[site] is null));
            throw new InputException($"There is no weight for {missing}.", "List every site of the map.", place);
        }
        return RequireSomePositive(Array.ConvertAll(weights, weight => weight.GetValueOrDefault()), place);
    }

    private static double[] Read(InputFile file, SiteNames names, ICollection<string> notes)
    {
        if (file.IsJsonObject)
        {
            using JsonFile json = new(file);
            return Arrange(FromJson(json.Root), names, file.Name, file.ShortName, notes);
        }
        if (UnnamedWeights.Read(file, names, notes) is { } inMapOrder)
            return RequireSomePositive(inMapOrder, file.Name);
        SiteTable sites = SiteTable.Open(file, names, notes);
        int column = WeightColumn(sites);
        sites.NoteUnused([sites.Site, column], notes);
        return Arrange(FromTable(sites, column, notes), names, file.Name, file.ShortName, notes);
    }

    private static int WeightColumn(SiteTable sites)
    {
        if (sites.Table.Column(Headings) is >= 0 and int headed)
            return headed;
        if (sites.NumericColumns() is [int only])
            return only;
        if (sites.Table.Sample.All(row => row.Width <= 2))
            return 1 - sites.Site;
        throw sites.Table.File.Error(
            "It is not clear which column holds the weights.",
            "Use the header site,weight, and a decimal point where commas part the cells.");
    }

    private static IEnumerable<NamedValue> FromTable(SiteTable sites, int column, ICollection<string> notes)
    {
        Table table = sites.Table;
        NumberReader numbers = table.Numbers(notes, column);
        foreach (Row row in sites.Rows)
        {
            sites.RequireUnsplit(row, column);
            string name = sites.NameIn(row);
            double weight = numbers.NotNegative(row[column], row.Line, "weight");
            yield return new NamedValue(name, weight, table.File.Line(row.Line));
        }
    }

    private static double[] RequireSomePositive(double[] weights, string place) => weights.Any(weight => weight > 0)
        ? weights
        : throw new InputException("Every weight is 0.", "Give at least one site a positive weight.", place);
}
