using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>The value of an option that takes one time for all sites, or a time for each.</summary>
/// <param name="ForAll">The one time, or null.</param>
/// <param name="BySite">Or else what gives each site's time, once the map is known; null at a site left out.</param>
internal sealed record SiteTimes(double? ForAll, Func<ScenarioMap, ICollection<string>, double?[]>? BySite)
{
    /// <summary>Whether the one time was written with a unit, which a map in steps does not have.</summary>
    public bool HasUnit { get; private init; }

    /// <summary>A time, or else the path of a file of times.</summary>
    public static SiteTimes Parse(string text, string folder, SiteTimesFile format, double maxTime = double.MaxValue)
    {
        if (IsMeantAsTime(text, folder))
        {
            if (!text.Any(char.IsDigit))
                throw OptionText.Invalid(text, "a time such as 90, 90s, 5m or 2h, or the path of a file of times");
            bool isZero = format.AllowsZero && Units.ParseSeconds(text) == 0;
            double time = isZero ? 0 : OptionText.Duration(text, maxTime);
            return new SiteTimes(time, BySite: null) { HasUnit = Numeral.Invariant(text.Trim()) is null };
        }
        string path = OptionText.PathIn(folder, text);
        return new SiteTimes(null, Read);

        double?[] Read(ScenarioMap sites, ICollection<string> notes) =>
            format.Read(InputFile.Open(path), sites.Map, notes, sites.Removed);
    }

    /// <summary>An object of names and times in the scenario itself.</summary>
    public static SiteTimes FromJson(JsonField value, SiteTimesFile format)
    {
        // The scenario's JSON is closed by the time that the map is known, so all of it is read now.
        NamedValue[] times = SiteTimesFile.FromJson(value);
        string place = value.Place;
        string source = $"the scenario's '{value.Key}'";
        return new SiteTimes(null, Arrange);

        double?[] Arrange(ScenarioMap sites, ICollection<string> notes) =>
            format.Arrange(times, new SiteNames(sites.Map, sites.Removed), place, source, notes);
    }

    public double?[] AtEachSite(ScenarioMap sites, ICollection<string> notes) =>
        BySite?.Invoke(sites, notes) ?? [.. sites.Map.Sites.Select(_ => ForAll)];

    // A mistyped time should be refused as a time, and not as a missing file.
    private static bool IsMeantAsTime(string text, string folder)
    {
        (string number, string unit) = Units.Split(text.Trim());
        bool isTime = Numeral.Invariant(number) is not null && (unit.Length == 0 || Units.Seconds(unit) is not null);
        return isTime || !OptionText.IsMeantAsPath(text, folder);
    }
}
