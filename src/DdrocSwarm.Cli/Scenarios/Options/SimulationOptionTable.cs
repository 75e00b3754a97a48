using System.Collections.Immutable;
using DdrocSwarm.Formats;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options of the simulation that tests a plan.</summary>
internal static class SimulationOptionTable
{
    /// <summary>More than any one machine has cores, so a larger number is a typing mistake.</summary>
    private const int MaxThreads = 4_096;

    /// <summary>The adversaries that have names. Any other word is the path of a weights file.</summary>
    public static ImmutableArray<string> Adversaries { get; } =
        ["worst", "saddle", "nominal", "random", "switching", "adaptive"];

    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Simulating, "seed", "N")
        {
            Help = "Fixes every random draw. Default: 1.",
            Parse = (scenario, text, _) => scenario with { Seed = Integer(text) },
        },
        ScenarioOption.ForList(
            Simulating, "adversary", "LIST",
            help: "Any of worst, saddle, nominal, random, switching, adaptive and weights files. "
                + "Default: worst,nominal.",
            parseItem: ParseAdversary,
            set: (scenario, adversaries) => scenario with { Adversary = adversaries }),
        new(Simulating, "precision", "P")
        {
            Help = "Replicate until each 95% interval is within this share of its mean. Default: 0.01.",
            Parse = (scenario, text, _) => scenario with { Precision = Proportion(text, example: "0.01") },
        },
        new(Simulating, "replications", "N")
        {
            Help = "Run this many replications instead of aiming at a precision.",
            Parse = (scenario, text, _) => scenario with { Replications = Count(text) },
        },
        new(Simulating, "horizon", "TIME")
        {
            Help = "The virtual time of one replication. Default: chosen from the plan.",
            Parse = (scenario, text, _) => scenario with { Horizon = Duration(text) },
        },
        new(Simulating, "rate", "PER_TIME")
        {
            Help = "Each adversary's incidents a step or second, or such as 3/h. Default: chosen from the plan.",
            Parse = (scenario, text, _) => scenario with { Rate = Rate(text) },
        },
        new(Simulating, "threads", "N")
        {
            Help = "The most threads to use; it never changes a result. Default: all cores.",
            Parse = (scenario, text, _) => scenario with { Threads = Count(text, MaxThreads) },
        },
        new(Simulating, "resume")
        {
            Help = "Go on from the last checkpoint in the output folder.",
            Parse = (scenario, text, _) => scenario with { Resume = Flag(text) },
        },
    ];

    private static string ParseAdversary(string text, string folder)
    {
        if (Adversaries.FirstOrDefault(name => Is(text, name)) is { } named)
            return named;
        string path = PathIn(folder, text);
        bool looksLikePath = text.AsSpan().ContainsAny("./\\");
        if (looksLikePath || File.Exists(path))
            return path;
        string? nearest = Spelling.Nearest(text, Adversaries);
        throw new InputException(
            $"{Spelling.Quote(text)} is neither an adversary nor a file; the nearest is '{nearest}'.",
            $"Use {string.Join(", ", Adversaries)} or the path of a weights file.");
    }
}
