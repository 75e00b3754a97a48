using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a map written out in JSON, as a scenario may hold one.</summary>
internal static class InlineMapReader
{
    public static MapBuilder Read(JsonField map)
    {
        JsonMembers members = map.Members().Only("sites", "links", "geographic", "description");
        MapBuilder draft = new() { Geographic = members.Optional("geographic")?.Flag() ?? false, SortsNumbers = members.Optional("sites") is null };
        if (members.Optional("sites") is { Kind: JsonValueKind.Object } placed)
        {
            foreach (JsonField site in placed.Members().All)
                site.Locate(() => draft.Add(site.Key, new Position(site.Tuple(2, "[x, y]")[0].Number(), site[1].Number())));
        }
        else
        {
            members.Optional("sites")?.List(site => site.Locate(() => draft.Add(site.Word())));
        }
        Measure? measure = null;
        foreach (JsonField link in members["links"].List(link => link))
        {
            Measure own = link.Locate(() => AddLink(draft, link));
            if ((measure ??= own) != own)
                throw link.Error("This link is not measured as those before it are.", "Give all links a time, or all a length, or none either.");
        }
        draft.Measure = measure ?? Measure.Steps;
        return draft;
    }

    private static Measure AddLink(MapBuilder draft, JsonField link)
    {
        JsonMembers? members = link.Kind == JsonValueKind.Object ? link.Members().Only("from", "to", "time", "length", "oneway") : null;
        if (members is null && !(link.Kind == JsonValueKind.Array && link.Length is 2 or 3))
            throw link.Expected("[from, to], [from, to, time] or an object with 'from' and 'to'");
        int from = End(members?["from"] ?? link[0]), to = End(members?["to"] ?? link[1]);
        JsonField? time = members is null && link.Length == 3 ? link[2] : members?.Optional("time");
        double? metres = members?.Optional("length")?.NotNegative() ?? (draft.Geographic ? null : draft.Distance(from, to));
        draft.Link(from, to, time is { } given ? Units.ParseSeconds(given.Word()) : metres ?? 1, twoWay: members?.Optional("oneway")?.Flag() != true);
        return time is not null ? Measure.Seconds : metres is not null ? Measure.Metres : Measure.Steps;

        int End(JsonField name) => draft.SortsNumbers ? draft.Site(name.Word()) : draft.Listed(name.Word());
    }
}
