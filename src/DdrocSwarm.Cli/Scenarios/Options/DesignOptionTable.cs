using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that choose the kind of patrol and how it is solved for.</summary>
internal static class DesignOptionTable
{
    /// <summary>A link has up to the square of this many moves, so a larger number is a typing mistake.</summary>
    private const int MaxMemory = 1_000;

    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Planning, "patrol", "auto|reversible|directed|heading|memory")
        {
            Help = "The family of chains. "
                + "Default: auto, which is memory with catch, reversible on a two-way map in steps, else heading.",
            Parse = (scenario, text, _) => scenario with { Patrol = ChoiceOrAuto<PatrolKind>(text) },
        },
        new(Planning, "memory", "K")
        {
            Help = "The most states that a patrol with memory has at one site. Default: chosen by the planner.",
            Parse = (scenario, text, _) => scenario with { Memory = ParseMemory(text) },
        },
        new(Planning, "visits", "uniform|free|FILE")
        {
            Help = "The share of moves that end at each site. Default: uniform if reversible, else free.",
            Parse = (scenario, text, folder) => scenario with { Visits = ParseVisits(text, folder) },
            ParseJson = (scenario, value, _) => WithInlineVisits(scenario, value),
        },
        ScenarioOption.ForList(
            Planning, "randomness", "E",
            help: "For all but reversible patrols: each of a state's k moves has probability at least E/k. "
                + "Default: 0.1, or 0 with catch.",
            parseItem: (text, _) => Fraction(text),
            set: (scenario, values) => scenario with { Randomness = values }),
        new(Planning, "stay", "TIME|none")
        {
            Help = "How long a stay at a site takes, or none for no stays. Default: 1.",
            Parse = (scenario, text, _) => scenario with { Stay = ParseStay(text) },
        },
        new(Planning, "method", "newton|dual")
        {
            Help = "Solve the value-at-risk form, or the smooth dual form. Default: newton.",
            Parse = (scenario, text, _) => scenario with { Method = Choice<SolveMethod>(text) },
        },
        new(Planning, "gap", "G")
        {
            Help = "The relative gap to certify. Default: 1e-6.",
            Parse = (scenario, text, _) => scenario with { Gap = Proportion(text, example: "1e-6") },
        },
        new(Planning, "limits", "TIME|FILE")
        {
            Help = "The longest mean delay allowed at every site, or a file of such times for some. Default: none.",
            Parse = (scenario, text, folder) => scenario with { Limits = ParseLimits(text, folder) },
            ParseJson = (scenario, value, _) => WithInlineLimits(scenario, value),
        },
        new(Planning, "bound")
        {
            Help = "Prove the bound that no patrol of one robot can beat. Default: where it takes about a second.",
            Parse = (scenario, text, _) => scenario with { Bound = Flag(text) },
        },
    ];

    private static SiteTimes? ParseLimits(string text, string folder) =>
        Is(text, "none") ? null : SiteTimes.Parse(text, folder, SiteTimesFile.Limit);

    private static Scenario? WithInlineLimits(Scenario scenario, JsonField value) => value.Kind == JsonValueKind.Object
        ? scenario with { Limits = SiteTimes.FromJson(value, SiteTimesFile.Limit) }
        : null;

    private static int? ParseMemory(string text) => Is(text, "auto") ? null : Count(text, MaxMemory);

    private static VisitsChoice ParseVisits(string text, string folder)
    {
        if (Is(text, "uniform"))
            return new VisitsChoice(Visits.Uniform, Weights: null);
        if (Is(text, "free"))
            return new VisitsChoice(Visits.Free, Weights: null);
        return new VisitsChoice(Named: null, WeightsSources.File(PathIn(folder, text)));
    }

    private static Scenario? WithInlineVisits(Scenario scenario, JsonField value)
    {
        if (value.Kind != JsonValueKind.Object)
            return null;
        return scenario with { Visits = new VisitsChoice(Named: null, WeightsSources.FromJson(value)) };
    }

    private static StayChoice ParseStay(string text) => new(Is(text, "none") ? null : Duration(text, Limits.Time));
}
