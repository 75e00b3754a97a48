using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that give the map and say how to read it.</summary>
internal static class MapOptionTable
{
    public static ScenarioOption Map { get; } = new(Planning, "map", "FILE")
    {
        Help = "The map, in place of the scenario's.",
        Parse = (scenario, text, folder) => scenario with { Map = MapSources.File(PathIn(folder, text)) },
        ParseJson = (scenario, value, _) =>
            value.Kind == JsonValueKind.Object ? scenario with { Map = MapSources.FromJson(value) } : null,
    };

    public static ImmutableArray<ScenarioOption> Reading { get; } =
    [
        new(Planning, "clock", "steps|seconds")
        {
            Help = "Steps ignore the map's times. Default: seconds if the map has times or lengths.",
            Parse = (scenario, text, _) => scenario with { Clock = ChoiceOrAuto<Clock>(text) },
        },
        new(Planning, "speed", "M_PER_S")
        {
            Help = "Metres a second, which turns the map's lengths into times. Default: 1.",
            Parse = (scenario, text, _) => scenario with { Speed = ParseSpeed(text) },
        },
        new(Planning, "directed")
        {
            Help = "Read every row of an edge list as a one-way link.",
            Parse = (scenario, text, _) => scenario with { Directed = Flag(text) },
        },
        new(Planning, "two-way")
        {
            Help = "Use every link both ways, at the shorter time.",
            Parse = (scenario, text, _) => scenario with { TwoWay = Flag(text) },
        },
        new(Planning, "largest-component")
        {
            Help = "Keep the largest part of the map in which every site reaches every other.",
            Parse = (scenario, text, _) => scenario with { LargestComponent = Flag(text) },
        },
    ];

    private static double ParseSpeed(string text) =>
        Number(text, speed => speed > 0, "a number of metres a second above 0");
}
