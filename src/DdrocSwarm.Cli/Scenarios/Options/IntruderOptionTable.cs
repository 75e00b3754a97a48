using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that describe the intruder who watches, and how often he must be met.</summary>
internal static class IntruderOptionTable
{
    private static readonly ScenarioOption CatchList = ScenarioOption.ForList(
        Planning, "catch", "P|max|none",
        help: "Design for the least delay at which that intruder is met with chance P, or for the greatest chance.",
        parseItem: (text, _) => ParseCatch(text),
        set: (scenario, targets) => scenario with { Catch = targets });

    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Planning, "attack", "TIME|FILE")
        {
            Help = "How long a watching intruder needs, or a file of times by site. Default: the worst-case delay.",
            Parse = (scenario, text, folder) => scenario with { Attack = ParseAttack(text, folder) },
            ParseJson = (scenario, value, _) => WithInlineAttack(scenario, value),
        },
        CatchList with
        {
            Parse = (scenario, text, folder) =>
                Is(text, "none") ? scenario with { Catch = null } : CatchList.Parse(scenario, text, folder),
        },
        new(Planning, "watch", "departure|arrival")
        {
            Help = "Whether he sees which link a robot takes, or starts as it reaches a site. Default: departure.",
            Parse = (scenario, text, _) => scenario with { Watch = Choice<WatchKind>(text) },
        },
    ];

    private static SiteTimes ParseAttack(string text, string folder) =>
        SiteTimes.Parse(text, folder, SiteTimesFile.Attack);

    private static Scenario? WithInlineAttack(Scenario scenario, JsonField value) => value.Kind == JsonValueKind.Object
        ? scenario with { Attack = SiteTimes.FromJson(value, SiteTimesFile.Attack) }
        : null;

    private static CatchTarget ParseCatch(string text)
    {
        if (Is(text, "max"))
            return CatchTarget.Max;
        return NumberOrPercentage(text) is >= 0 and <= 1 and double chance
            ? CatchTarget.AtLeast(chance + 0.0)
            : throw Invalid(text, "a chance from 0 to 1, a percentage such as 30%, or max");
    }
}
