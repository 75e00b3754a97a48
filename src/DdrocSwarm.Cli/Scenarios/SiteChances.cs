using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>The value of <c>--detection</c>: one chance for all sites, or a chance for each.</summary>
/// <param name="ForAll">The one chance, or null.</param>
/// <param name="BySite">Or else what gives each site's chance, once the map is known; null at a site left out.</param>
internal sealed record SiteChances(double? ForAll, Func<ScenarioMap, ICollection<string>, double?[]>? BySite)
{
    /// <summary>A chance, or else the path of a file of chances.</summary>
    public static SiteChances Parse(string text, string folder)
    {
        double? chance = OptionText.NumberOrPercentage(text);
        if (DetectionFile.IsInRange(chance))
            return new SiteChances(chance, BySite: null);
        if (chance is not null || !OptionText.IsMeantAsPath(text, folder))
            throw OptionText.Invalid(text, $"{DetectionFile.Expected}, or the path of a file of chances");

        string path = OptionText.PathIn(folder, text);
        return new SiteChances(null, (sites, notes) => DetectionFile.Read(InputFile.Open(path), NamesOf(sites), notes));
    }

    /// <summary>An object of names and chances in the scenario itself.</summary>
    public static SiteChances FromJson(JsonField value)
    {
        // The scenario's JSON is closed by the time that the map is known, so all of it is read now.
        NamedValue[] chances = DetectionFile.FromJson(value);
        string place = value.Place;
        string source = $"the scenario's '{value.Key}'";
        return new SiteChances(
            null, (sites, notes) => DetectionFile.Arrange(chances, NamesOf(sites), place, source, notes));
    }

    private static SiteNames NamesOf(ScenarioMap sites) => new(sites.Map, sites.Removed);
}
