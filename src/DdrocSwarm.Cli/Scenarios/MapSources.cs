using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Makes the map, once the options for reading it are known.</summary>
internal delegate SiteMap MapSource(MapReadOptions options, ICollection<string> notes);

/// <summary>The ways in which a scenario can give its map.</summary>
internal static class MapSources
{
    public static MapSource File(string path) => (options, notes) => MapFile.ReadWith(path, options, notes);

    public static MapSource File(InputFile file) => (options, notes) => MapFile.Read(file, options, notes);

    /// <summary>A generator with its settings, or sites and links written out.</summary>
    public static MapSource FromJson(JsonField map)
    {
        string place = map.Place;
        JsonMembers members = map.Members();
        bool listsLinks = members.All.Any(member => Spelling.Key(member.Key) == "links");
        MapSource source = listsLinks ? Inline(map) : Generated(members);
        return (options, notes) =>
        {
            Errors.At(() => place, () => options.NoteUnused("a map inside a scenario", used: [], notes));
            return Errors.At(() => place, () => source(options, notes));
        };
    }

    private static MapSource Inline(JsonField map)
    {
        MapBuilder builder = InlineMapReader.Read(map);
        return (options, notes) => builder.ToMap(options.Speed, notes);
    }

    private static MapSource Generated(JsonMembers settings)
    {
        Func<SiteMap> generate = MapGeneratorReader.Read(settings);
        return (options, notes) =>
        {
            SiteMap map = generate();
            if (options.Speed != 1)
                notes.Add(MapBuilder.SpeedNote(map.Clock));
            return map;
        };
    }
}
