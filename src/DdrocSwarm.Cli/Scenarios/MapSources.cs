using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The ways in which a scenario can give its map.</summary>
internal static class MapSources
{
    private static readonly string[] Generators = ["watts-strogatz", "grid", "ring", "complete", "streets"];

    public static MapSource File(string path) => (speed, notes) => MapFile.Read(path, speed, notes);

    /// <summary>A generator with its settings, or sites and links written out.</summary>
    public static MapSource FromJson(JsonField map)
    {
        string place = map.Place;
        MapSource source = map.Members().All.Any(member => Spelling.Key(member.Key) == "links") ? InlineMapReader.Read(map).ToMap : Generated(map.Members());
        return (speed, notes) => Errors.At(() => place, () => source(speed, notes));
    }

    private static MapSource Generated(JsonMembers all)
    {
        JsonField kind = all.Only("generator", "links", "sites", "rows", "columns", "neighbours", "neighbors", "rewiring", "seed")["generator"];
        Func<SiteMap> generate = Spelling.Key(kind.String()) switch
        {
            "wattsstrogatz" => WattsStrogatz(all.Only("generator", "sites", "neighbours", "neighbors", "rewiring", "seed")),
            "grid" => Grid(all.Only("generator", "rows", "columns")),
            "ring" => Sized(all.Only("generator", "sites"), (sites, _) => MapGenerators.Ring(sites)),
            "complete" => Sized(all.Only("generator", "sites"), (sites, _) => MapGenerators.Complete(sites)),
            "streets" => Sized(all.Only("generator", "sites", "seed"), MapGenerators.Streets),
            _ => throw kind.Expected($"one of {Text.Some(Generators, Generators.Length)}"),
        };
        return (speed, notes) =>
        {
            SiteMap map = generate();
            if (speed != 1)
                notes.Add(MapDraft.SpeedNote(map.Clock));
            return map;
        };
    }

    private static Func<SiteMap> WattsStrogatz(JsonMembers settings)
    {
        int neighbours = (settings.Optional("neighbours") ?? settings.Optional("neighbors")) is { } near ? Count(near) : 2;
        double rewiring = settings.Optional("rewiring") is { } chance ? chance.Locate(() => OptionText.Fraction(chance.Word())) : 0.05;
        return Sized(settings, (sites, seed) => MapGenerators.WattsStrogatz(sites, neighbours, rewiring, seed));
    }

    private static Func<SiteMap> Grid(JsonMembers settings)
    {
        int rows = Count(settings["rows"]), columns = Count(settings["columns"]);
        return () => MapGenerators.Grid(rows, columns);
    }

    private static int Count(JsonField setting) => setting.Locate(() => OptionText.Count(setting.Word(), Limits.Sites));

    // The map has a seed of its own, so that --seed repeats a simulation on the same map.
    private static Func<SiteMap> Sized(JsonMembers settings, Func<int, long, SiteMap> generate)
    {
        int sites = Count(settings["sites"]);
        long seed = settings.Optional("seed") is { } given ? given.Locate(() => OptionText.Whole(given.Word(), long.MinValue, long.MaxValue)) : 1;
        return () => generate(sites, seed);
    }
}
