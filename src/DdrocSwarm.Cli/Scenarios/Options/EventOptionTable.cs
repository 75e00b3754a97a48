using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options for batteries and the radio, which only an event-driven world has.</summary>
internal static class EventOptionTable
{
    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Simulating, "battery", "RUN:CHARGE")
        {
            Help = "How long a charge lasts, and how long a full one takes. Default: robots never recharge.",
            Parse = (scenario, text, _) => scenario with { Battery = ParseBattery(text) },
        },
        ScenarioOption.ForList(
            Simulating, "dock", "SITE,...",
            help: "The sites at which robots can charge.",
            parseItem: (text, _) => NonEmpty(text),
            set: (scenario, sites) => scenario with { Dock = sites }),
        new(Simulating, "message-delay", "TIME")
        {
            Help = "How long a message between robots takes. Default: 0.",
            Parse = (scenario, text, _) => scenario with { MessageDelay = ParseDelay(text) },
        },
        new(Simulating, "message-loss", "P")
        {
            Help = "The chance that a listener misses a message. Default: 0.",
            Parse = (scenario, text, _) => scenario with { MessageLoss = ParseLoss(text) },
        },
        new(Simulating, "silence", "TIME")
        {
            Help = "Take a robot for broken once it has been silent this long. Default: a breakdown is known at once.",
            Parse = (scenario, text, _) => scenario with { Silence = Duration(text, Limits.Time) },
        },
    ];

    private static Battery ParseBattery(string text) => text.Split(':') is [string run, string charge]
        ? new Battery(Duration(run, Limits.Time), Duration(charge, Limits.Time))
        : throw Invalid(text, "RUN:CHARGE, such as 2h:40m");

    private static double ParseDelay(string text) => Units.ParseSeconds(text) == 0 ? 0 : Duration(text, Limits.Time);

    private static double ParseLoss(string text) => NumberOrPercentage(text) is >= 0 and <= 1 and double chance
        ? chance + 0.0
        : throw Invalid(text, "a chance from 0 to 1, or a percentage such as 30%");
}
