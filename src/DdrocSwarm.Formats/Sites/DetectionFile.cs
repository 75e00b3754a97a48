using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads, for some of the sites, the chance that a visit finds an incident.</summary>
internal static class DetectionFile
{
    private const string Remedy = "Give a CSV table with the header site,detection.";

    private static readonly string[] Headings = ["detection", "chance", "probability", "prob", "p"];

    /// <summary>What a chance of detection may be, for messages.</summary>
    public static string Expected { get; } =
        Text.Of($"a chance from {RobotConditions.LeastDetection} to 1, or a percentage such as 90%");

    public static bool IsInRange(double? chance) => chance is >= RobotConditions.LeastDetection and <= 1;

    /// <summary>The chance at each site, or null at one that is left out or blank.</summary>
    public static double?[] Read(InputFile file, SiteNames names, ICollection<string> notes)
    {
        return SiteFile.Read(file, "a table of chances", Remedy, notes, ReadChances);

        double?[] ReadChances()
        {
            if (!file.IsJsonObject)
                return ArrangeOwn(FromTable(SiteTable.Open(file, names, notes), notes));
            using JsonFile json = new(file);
            return ArrangeOwn(FromJson(json.Root));
        }

        double?[] ArrangeOwn(NamedValue[] entries) => Arrange(entries, names, file.Name, file.ShortName, notes);
    }

    /// <summary>An object of names and chances, each a number or a percentage.</summary>
    public static NamedValue[] FromJson(JsonField chances)
    {
        IEnumerable<JsonField> given = chances.Members().All.Where(member => member.Kind != JsonValueKind.Null);
        string place = chances.Place;
        return [.. given.Select(member => new NamedValue(member.Key, ChanceIn(member), place))];

        static double ChanceIn(JsonField member) => Chance(
            member.Word(), isPercent: false, digits => Numeral.Invariant(digits) ?? throw member.Expected(Expected));
    }

    /// <summary>Puts chances in the map's order, and refuses names that are unknown or repeated.</summary>
    public static double?[] Arrange(
        NamedValue[] entries, SiteNames names, string place, string source, ICollection<string> notes)
    {
        if (Array.Find(entries, entry => !IsInRange(entry.Value)) is { } wrong)
        {
            string cause = Text.Of($"The chance of detection at {Spelling.Quote(wrong.Name)} is {wrong.Value}.");
            throw new InputException(cause, $"Use {Expected}.", wrong.Place);
        }
        double?[] chances = NamedValue.BySite(entries, names, "chance", source, notes);
        if (chances.All(chance => chance is null))
            throw new InputException("No site of the map is given a chance of detection.", "List at least one.", place);
        return chances;
    }

    private static double Chance(string text, bool isPercent, Func<string, double> readNumber)
    {
        double number = readNumber(text.TrimEnd('%', ' '));
        return isPercent || text.EndsWith('%') ? number / 100 : number;
    }

    private static NamedValue[] FromTable(SiteTable sites, ICollection<string> notes)
    {
        Table table = sites.Table;
        int column = ChanceColumn(sites);
        sites.NoteUnused([sites.Site, column], notes);
        NumberReader numbers = table.Numbers(notes, column);
        bool isPercent = table.Header?[column].Contains('%', StringComparison.Ordinal) == true;
        List<NamedValue> entries = [];
        foreach (Row row in sites.Rows)
        {
            sites.RequireUnsplit(row, column);
            if (row[column] is "" or "-" or "NA")
                continue;
            double chance = Chance(row[column], isPercent, digits => numbers.NotNegative(digits, row.Line, "chance"));
            entries.Add(new NamedValue(sites.NameIn(row), chance, table.File.Line(row.Line)));
        }
        return [.. entries];
    }

    private static int ChanceColumn(SiteTable sites)
    {
        if (sites.Table.Column(Headings) is >= 0 and int headed)
            return headed;
        if (sites.NumericColumns() is [int only])
            return only;
        if (sites.Table.Sample.All(row => row.Width <= 2))
            return 1 - sites.Site;
        throw sites.Table.File.Error("It is not clear which column holds the chances.", Remedy);
    }
}
