using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads the map that a plan carries with it.</summary>
internal static class PlanMapReader
{
    /// <summary>The sites and the clock, as a map with no links yet.</summary>
    public static SiteMap ReadSites(JsonMembers root)
    {
        string[] names = root["sites"].List(site => site.String());
        Clock clock = root["clock"].Choice<Clock>();
        return root["sites"].Locate(() => SiteMap.FromLinks(names, [], clock));
    }

    /// <summary>The whole map. A plan that lists no links has those that its patrols use.</summary>
    public static SiteMap Read(JsonMembers root, SiteMap sites, ImmutableArray<Patrol> patrols)
    {
        Link[]? listed = root.Optional("links")?.List(link => ReadLink(link, sites.Count));
        IEnumerable<Link> links = listed ?? patrols.SelectMany(PatrolReader.LinksUsed);
        Position[]? positions = root.Optional("positions")?.List(ReadPosition);
        bool geographic = root.Optional("geographic")?.Flag() ?? false;
        ImmutableArray<string> levels = root.Optional("levels")?.PerSite(sites.Count, level => level.String()) ?? [];
        MapBackground? background = BackgroundJson.Read(root);
        return SiteMap.Create(
            sites.Sites, links, sites.Clock, positions, geographic, levels: levels, background: background);
    }

    private static Link ReadLink(JsonField field, int sites)
    {
        JsonField link = field.Tuple(3, "[from site, to site, time]");
        return new Link(link[0].Index(sites), link[1].Index(sites), link[2].NotNegative());
    }

    private static Position ReadPosition(JsonField field)
    {
        JsonField position = field.Tuple(2, "[x, y]");
        return new Position(position[0].Number(), position[1].Number());
    }
}
