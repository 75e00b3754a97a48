using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that describe the robots, and what they must achieve.</summary>
internal static class TeamOptionTable
{
    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        ScenarioOption.ForList(
            Planning, "robots", "N",
            help: "The size of the team. Default: 1.",
            parseItem: (text, _) => Count(text, Limits.Robots),
            set: (scenario, sizes) => scenario with { Robots = sizes }),
        new(Planning, "team", "auto|shared|zones|spaced")
        {
            Help = "One chain for all robots, a zone each, or fixed loops with robots in step. "
                + "Default: auto, the better of the first two.",
            Parse = (scenario, text, _) => scenario with { Team = ChoiceOrAuto<TeamKind>(text) },
        },
        new(Planning, "breakdowns", "ROBOT:AT[:BACK],...")
        {
            Help = "Robots, counted from 0, that drop out at a virtual time and may come back. Default: none.",
            Parse = (scenario, text, _) => scenario with { Breakdowns = ParseBreakdowns(text) },
            ParseJson = (scenario, value, _) => scenario with { Breakdowns = [.. value.List(ReadBreakdown)] },
        },
        new(Planning, "chain", "FILE")
        {
            Help = "For evaluate and run: a transition matrix from elsewhere, in place of a design.",
            Parse = (scenario, text, folder) => scenario with { Chain = PathIn(folder, text) },
        },
        new(Planning, "target-delay", "TIME")
        {
            Help = "For sweep: find the smallest fleet whose worst-case delay is at most this.",
            Parse = (scenario, text, _) => scenario with { TargetDelay = Duration(text) },
        },
    ];

    private static ImmutableArray<Breakdown> ParseBreakdowns(string text) =>
        Is(text, "none") ? [] : List(text, ParseBreakdown);

    private static Breakdown ParseBreakdown(string text) => text.Split(':') switch
    {
        [string robot, string at] => ParseBreakdown(robot, at, back: null),
        [string robot, string at, string back] => ParseBreakdown(robot, at, back),
        _ => throw Invalid(text, "ROBOT:AT or ROBOT:AT:BACK, such as 0:10m:25m"),
    };

    private static Breakdown ReadBreakdown(JsonField value)
    {
        JsonMembers members = value.Members().Only("robot", "at", "back");
        string robot = members["robot"].Word();
        string at = members["at"].Word();
        string? back = members.Optional("back")?.Word();
        return value.Locate(() => ParseBreakdown(robot, at, back));
    }

    private static Breakdown ParseBreakdown(string robot, string at, string? back)
    {
        int index = (int)Integer(robot, 0, Limits.Robots - 1);
        double start = Duration(at);
        if (back is null)
            return new Breakdown(index, start, null);
        double end = Units.ParseSeconds(back);
        if (end <= start)
            throw Invalid(back, $"a time of return after the breakdown at {at}");
        return new Breakdown(index, start, end);
    }
}
