using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options by which a floor plan is made into a map.</summary>
internal static class FloorOptionTable
{
    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Planning, "robot-radius", "M")
        {
            Help = "For a floor plan: the metres that the robot's centre keeps from obstacles. Default: 0.3.",
            Parse = (scenario, text, _) => scenario with { RobotRadius = ParseRadius(text) },
        },
        new(Planning, "range", "M")
        {
            Help = "For a floor plan: how many metres the robot sees. Default: 5.",
            Parse = (scenario, text, _) => scenario with { Range = ParseRange(text) },
        },
        new(Planning, "start", "X,Y")
        {
            Help = "For a floor plan: a point in the space to patrol, in the map's frame. Default: the largest space.",
            Parse = (scenario, text, _) => scenario with { Start = ParsePoint(text) },
            ParseJson = (scenario, value, _) => scenario with { Start = ReadPoint(value.Tuple(2, "[x, y]")) },
        },
        new(Planning, "keep-out", "FILE")
        {
            Help = "For a floor plan: the YAML file of a Nav2 keep-out mask.",
            Parse = (scenario, text, folder) => scenario with { KeepOut = PathIn(folder, text) },
        },
    ];

    private static double ParseRadius(string text) => Number(text, metres => metres >= 0, "0 metres or more");

    private static double ParseRange(string text) => Number(text, metres => metres > 0, "a number of metres above 0");

    private static Position ParsePoint(string text) =>
        text.Split(',').Select(part => Numeral.Invariant(part)).ToArray() is [double x, double y]
            ? new Position(x, y)
            : throw Invalid(text, "X,Y in metres, such as 12.5,-3");

    private static Position ReadPoint(JsonField point) => new(point[0].Number(), point[1].Number());
}
