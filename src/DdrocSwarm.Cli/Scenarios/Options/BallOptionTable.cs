using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that say where incidents are expected, and how wrong that may be.</summary>
internal static class BallOptionTable
{
    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Planning, "ball", string.Join('|', BallWording.KindNames))
        {
            Help = "How incidents may differ from the nominal ones. Default: ratio; the others need a radius.",
            Parse = (scenario, text, _) => scenario with { Ball = ParseKind(text) },
        },
        ScenarioOption.ForList(
            Planning, "radius", "D",
            help: "Size of the ball. In a ratio ball a site may get 1 + D times its nominal share. Default: 3.",
            parseItem: (text, _) => Number(text, radius => radius >= 0, "a finite radius of 0 or more"),
            set: (scenario, radii) => scenario with { Radius = radii }),
        ScenarioOption.ForList(
            Planning, "worst", "C",
            help: "Guard the mean of the worst C sites, or all; the radius is then sites/C - 1.",
            parseItem: (text, _) => ParseWorst(text),
            set: (scenario, counts) => scenario with { Worst = counts }),
        new(Planning, "nominal", "FILE")
        {
            Help = "Site weights for the nominal distribution of incidents. Default: the map's own, else uniform.",
            Parse = (scenario, text, folder) => scenario with { Nominal = ParseNominal(text, folder) },
            ParseJson = (scenario, value, _) => WithInlineNominal(scenario, value),
        },
        new(Planning, "history", "FILE")
        {
            Help = "Past incidents, as a log or as counts, which set the nominal distribution and the radius.",
            Parse = (scenario, text, folder) => scenario with { History = PathIn(folder, text) },
        },
        new(Planning, "confidence", "P")
        {
            Help = "The chance that the ball from a history holds the true distribution. Default: 0.95.",
            Parse = (scenario, text, _) => scenario with { Confidence = Proportion(text, example: "0.95") },
        },
        new(Planning, "count-column", "NAME")
        {
            Help = "The history's column of counts, or none for one incident a row. Default: the one headed count.",
            Parse = (scenario, text, _) => scenario with { CountColumn = NonEmpty(text) },
        },
        new(Planning, "skip-unknown")
        {
            Help = "Leave out the history's incidents at places that are not on the map, with a note.",
            Parse = (scenario, text, _) => scenario with { SkipUnknown = Flag(text) },
        },
        new(Planning, "match-distance", "M")
        {
            Help = "How many metres from the nearest site an incident's coordinates may be. Default: the longest link.",
            Parse = (scenario, text, _) => scenario with { MatchDistance = ParseDistance(text) },
        },
    ];

    private static BallKind ParseKind(string text) =>
        BallWording.KindNamed(text) ?? throw Invalid(text, $"one of {string.Join(", ", BallWording.KindNames)}");

    private static double ParseWorst(string text) =>
        Is(text, "all") ? Scenario.AllSites : Number(text, count => count >= 1, "a number of sites from 1 up, or all");

    private static double ParseDistance(string text) =>
        Number(text, metres => metres > 0, "a number of metres above 0");

    private static WeightsSource ParseNominal(string text, string folder) =>
        Is(text, "uniform") ? WeightsSources.Uniform : WeightsSources.File(PathIn(folder, text));

    private static Scenario? WithInlineNominal(Scenario scenario, JsonField value) =>
        value.Kind == JsonValueKind.Object ? scenario with { Nominal = WeightsSources.FromJson(value) } : null;
}
