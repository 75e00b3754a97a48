using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Reads a scenario's choice of map generator, with its settings.</summary>
internal static class MapGeneratorReader
{
    private const int DefaultNeighbours = 2;
    private const double DefaultRewiring = 0.05;
    private const long DefaultSeed = 1;

    private static readonly string[] Generators = ["watts-strogatz", "grid", "ring", "complete", "streets"];

    // 'links' is here so that a misspelling of it is recognised.
    private static readonly string[] AllKeys =
        ["generator", "links", "sites", "rows", "columns", "neighbours", "neighbors", "rewiring", "seed"];

    /// <summary>Checks the settings now, and leaves the generating until the map is needed.</summary>
    public static Func<SiteMap> Read(JsonMembers members)
    {
        JsonField generator = members.Only(AllKeys)["generator"];
        return Spelling.Key(generator.String()) switch
        {
            "wattsstrogatz" => WattsStrogatz(members),
            "grid" => Grid(members),
            "ring" => OfSize(members, MapGenerators.Ring),
            "complete" => OfSize(members, MapGenerators.Complete),
            "streets" => Streets(members),
            _ => throw generator.Expected($"one of {Text.Some(Generators, Generators.Length)}"),
        };
    }

    private static Func<SiteMap> WattsStrogatz(JsonMembers members)
    {
        JsonMembers settings = members.Only("generator", "sites", "neighbours", "neighbors", "rewiring", "seed");
        JsonField? givenNeighbours = settings.Optional("neighbours") ?? settings.Optional("neighbors");
        int neighbours = givenNeighbours is { } count ? Count(count) : DefaultNeighbours;
        double rewiring = settings.Optional("rewiring") is { } chance ? Fraction(chance) : DefaultRewiring;
        int sites = Count(settings["sites"]);
        long seed = Seed(settings);
        return () => MapGenerators.WattsStrogatz(sites, neighbours, rewiring, seed);
    }

    private static Func<SiteMap> Grid(JsonMembers members)
    {
        JsonMembers settings = members.Only("generator", "rows", "columns");
        int rows = Count(settings["rows"]);
        int columns = Count(settings["columns"]);
        return () => MapGenerators.Grid(rows, columns);
    }

    private static Func<SiteMap> Streets(JsonMembers members)
    {
        JsonMembers settings = members.Only("generator", "sites", "seed");
        int sites = Count(settings["sites"]);
        long seed = Seed(settings);
        return () => MapGenerators.Streets(sites, seed);
    }

    private static Func<SiteMap> OfSize(JsonMembers members, Func<int, SiteMap> generate)
    {
        int sites = Count(members.Only("generator", "sites")["sites"]);
        return () => generate(sites);
    }

    private static int Count(JsonField setting) => setting.Locate(() => OptionText.Count(setting.Word(), Limits.Sites));

    private static double Fraction(JsonField setting) => setting.Locate(() => OptionText.Fraction(setting.Word()));

    // The map has a seed of its own, so that --seed repeats a simulation on the same map.
    private static long Seed(JsonMembers settings) =>
        settings.Optional("seed") is { } seed ? seed.Locate(() => OptionText.Integer(seed.Word())) : DefaultSeed;
}
