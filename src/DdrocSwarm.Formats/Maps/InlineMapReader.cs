using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a map written out in JSON: a <c>map.json</c>, or the map inside a scenario.</summary>
internal static class InlineMapReader
{
    public static MapBuilder Read(JsonField map)
    {
        JsonMembers members = map.Members().Only("sites", "links", "geographic", "clock", "background", "description");
        JsonField? sites = members.Optional("sites");
        MapBuilder builder = new()
        {
            Geographic = members.Optional("geographic")?.Flag() ?? false,
            SortsNumbers = sites is null,
            Background = BackgroundJson.Read(members),
        };
        if (sites is { Kind: JsonValueKind.Object } described)
        {
            AddDescribedSites(builder, described);
        }
        else
        {
            foreach (JsonField site in sites?.Items() ?? [])
                site.Locate(() => builder.Add(site.Word()));
        }

        builder.Measure = AddLinks(builder, members["links"]);
        if (members.Optional("clock") is { } clock)
            builder.Measure = OnClock(clock, builder.Measure);
        return builder;
    }

    private static void AddDescribedSites(MapBuilder builder, JsonField list)
    {
        Site[] sites = [.. list.Members().All.Select(ReadSite)];
        RequireForAllOrNone(sites, site => site.Weight is not null, "weight", "Give it one; a waypoint has 0.");
        RequireForAllOrNone(sites, site => site.Level is not null, "level", "Give it the name of its level.");
        foreach (Site site in sites)
            site.Field.Locate(() => builder.Add(site.Field.Key, site.Position, site.Label, site.Level));

        double[] weights = [.. sites.Select(site => site.Weight).OfType<double>()];
        if (weights.Length > 0 && !(weights.Sum() is > 0 and < double.PositiveInfinity))
            throw list.Error("The sites' weights are all 0, or too large.", "Give the guarded sites weights above 0.");
        builder.Weights = weights;
    }

    private static Site ReadSite(JsonField site)
    {
        if (site.Kind != JsonValueKind.Object)
            return new Site(site, new Position(site.Tuple(2, "[x, y]")[0].Number(), site[1].Number()));
        JsonMembers members = site.Members().Only("x", "y", "weight", "level", "label");
        bool isPlaced = (members.Optional("x") ?? members.Optional("y")) is not null;
        return new Site(
            site,
            isPlaced ? new Position(members["x"].Number(), members["y"].Number()) : null,
            members.Optional("weight")?.NotNegative(),
            members.Optional("level")?.Word(),
            members.Optional("label")?.Word());
    }

    private static void RequireForAllOrNone(Site[] sites, Func<Site, bool> has, string key, string remedy)
    {
        if (sites.Any(has) && sites.FirstOrDefault(site => !has(site)) is { Field: var lacking })
            throw lacking.Error($"The site {Spelling.Quote(lacking.Key)} has no '{key}', and others have.", remedy);
    }

    private static Measure AddLinks(MapBuilder builder, JsonField links)
    {
        Measure? measure = null;
        foreach (JsonField link in links.Items())
        {
            Measure own = link.Locate(() => AddLink(builder, ReadLink(link)));
            measure ??= own;
            if (own != measure)
            {
                throw link.Error(
                    "This link is not measured as those before it are.",
                    "Give all links a time, or all a length, or none either.");
            }
        }
        return measure ?? Measure.Steps;
    }

    private static ListedLink ReadLink(JsonField link)
    {
        if (link.Kind == JsonValueKind.Array && link.Length is 2 or 3)
            return new ListedLink(link[0].Word(), link[1].Word(), link.Length == 3 ? link[2].Word() : null);
        if (link.Kind != JsonValueKind.Object)
            throw link.Expected("[from, to], [from, to, time] or an object with 'from' and 'to'");
        JsonMembers members = link.Members().Only("from", "to", "time", "length", "oneway");
        return new ListedLink(
            members["from"].Word(),
            members["to"].Word(),
            members.Optional("time")?.Word(),
            members.Optional("length")?.NotNegative(),
            members.Optional("oneway")?.Flag() ?? false);
    }

    private static Measure AddLink(MapBuilder builder, ListedLink link)
    {
        // Without a list of sites, the links name them.
        Func<string, int> find = builder.SortsNumbers ? builder.Site : builder.Listed;
        int from = find(link.From);
        int to = find(link.To);
        if (link.Time is { } time)
        {
            builder.Link(from, to, Units.ParseSeconds(time), twoWay: !link.IsOneWay);
            return Measure.Seconds;
        }
        double? metres = link.Length ?? (builder.Geographic ? null : builder.Distance(from, to));
        builder.Link(from, to, metres ?? 1, twoWay: !link.IsOneWay);
        return metres is null ? Measure.Steps : Measure.Metres;
    }

    // Links without a size are one second each on that clock.
    private static Measure OnClock(JsonField clock, Measure listed)
    {
        if (clock.Choice<Clock>() == Clock.Steps)
            return Measure.Steps;
        return listed == Measure.Steps ? Measure.Seconds : listed;
    }

    private sealed record Site(
        JsonField Field, Position? Position, double? Weight = null, string? Level = null, string? Label = null);

    private sealed record ListedLink(
        string From, string To, string? Time, double? Length = null, bool IsOneWay = false);
}
