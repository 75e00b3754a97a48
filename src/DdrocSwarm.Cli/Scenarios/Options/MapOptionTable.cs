using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Formats;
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
            Help = "Read every row of an edge list, or line of GeoJSON, as a one-way link.",
            Parse = (scenario, text, _) => scenario with { Directed = Flag(text) },
        },
        new(Planning, "sheet", "NAME")
        {
            Help = "The sheet of a map in a workbook; any table's path may end in #SHEET. Default: the first.",
            Parse = (scenario, text, _) => scenario with { Sheet = NonEmpty(text) },
        },
        new(Planning, "coordinates", "degrees|metres")
        {
            Help = "What GeoJSON's coordinates are. Default: metres in a Nav2 route graph, else judged by the file.",
            Parse = (scenario, text, _) => scenario with { Coordinates = ParseUnit(text) },
        },
        new(Planning, "network", "walk|drive")
        {
            Help = "Which ways of OpenStreetMap to use. Default: walk.",
            Parse = (scenario, text, _) => scenario with { Network = Choice<StreetNetwork>(text) },
        },
        new(Planning, "graph", "N")
        {
            Help = "The number of the fleet's graph in an Open-RMF building. Default: the lowest.",
            Parse = (scenario, text, _) => scenario with { Graph = (int)Integer(text, 0, int.MaxValue) },
        },
        new(Planning, "vehicle-type", "ID")
        {
            Help = "The vehicle type whose nodes and edges to take from a LIF layout. Default: all.",
            Parse = (scenario, text, _) => scenario with { VehicleType = NonEmpty(text) },
        },
        new(Planning, "lift-time", "TIME")
        {
            Help = "How long it takes to change level in an Open-RMF or LIF map. Default: 30.",
            Parse = (scenario, text, _) => scenario with { LiftTime = Duration(text, Limits.Time) },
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

    private static CoordinateUnit ParseUnit(string text) =>
        Is(text, "meters") ? CoordinateUnit.Metres : Choice<CoordinateUnit>(text);

    private static double ParseSpeed(string text) =>
        Number(text, speed => speed > 0, "a number of metres a second above 0");
}
