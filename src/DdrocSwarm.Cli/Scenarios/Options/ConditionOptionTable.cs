using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that describe real robots, which stop to look, may miss, and run late.</summary>
internal static class ConditionOptionTable
{
    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Planning, "dwell", "TIME|FILE")
        {
            Help = "How long a robot stops to inspect a site, or a file of times by site. Default: 0.",
            Parse = (scenario, text, folder) =>
                scenario with { Dwell = SiteTimes.Parse(text, folder, SiteTimesFile.Dwell, Limits.Time) },
            ParseJson = (scenario, value, _) => value.Kind == JsonValueKind.Object
                ? scenario with { Dwell = SiteTimes.FromJson(value, SiteTimesFile.Dwell) }
                : null,
        },
        new(Planning, "detection", "P|FILE")
        {
            Help = "The chance that a visit finds an incident, or a file of chances by site. Default: 1.",
            Parse = (scenario, text, folder) => scenario with { Detection = SiteChances.Parse(text, folder) },
            ParseJson = (scenario, value, _) => value.Kind == JsonValueKind.Object
                ? scenario with { Detection = SiteChances.FromJson(value) }
                : null,
        },
        new(Planning, "jitter", "C")
        {
            Help = "The standard deviation of each travel time, as a share of that time. Default: 0.",
            Parse = (scenario, text, _) => scenario with { Jitter = ParseJitter(text) },
        },
    ];

    private static double ParseJitter(string text) =>
        NumberOrPercentage(text) is >= 0 and <= RobotConditions.MostJitter and double jitter
            ? jitter + 0.0
            : throw Invalid(text, Text.Of($"a share from 0 to {RobotConditions.MostJitter}, such as 0.2 or 20%"));
}
