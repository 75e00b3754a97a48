using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Makes the map, once the options for reading it are known.</summary>
internal delegate SiteMap MapSource(double speed, ICollection<string> notes);

/// <summary>The ways in which a scenario can give its map.</summary>
internal static class MapSources
{
    public static MapSource File(string path) => (speed, notes) => MapFile.Read(path, speed, notes);

    public static MapSource File(InputFile file) => (speed, notes) => MapFile.Read(file, speed, notes);

    /// <summary>A generator with its settings, or sites and links written out.</summary>
    public static MapSource FromJson(JsonField map)
    {
        string place = map.Place;
        JsonMembers members = map.Members();
        bool listsLinks = members.All.Any(member => Spelling.Key(member.Key) == "links");
        MapSource source = listsLinks ? InlineMapReader.Read(map).ToMap : Generated(members);
        return (speed, notes) => Errors.At(() => place, () => source(speed, notes));
    }

    private static MapSource Generated(JsonMembers settings)
    {
        Func<SiteMap> generate = MapGeneratorReader.Read(settings);
        return (speed, notes) =>
        {
            SiteMap map = generate();
            if (speed != 1)
                notes.Add(MapBuilder.SpeedNote(map.Clock));
            return map;
        };
    }
}
