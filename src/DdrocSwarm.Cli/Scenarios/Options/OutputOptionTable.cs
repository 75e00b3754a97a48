using System.Collections.Immutable;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that say what is written, and where.</summary>
internal static class OutputOptionTable
{
    /// <summary>A route is streamed, so this only has to be more than any robot will ever drive.</summary>
    private const long MaxMoves = 1_000_000_000_000;

    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Output, "name", "TEXT")
        {
            Help = "The title of the report. Default: the input's name.",
            Parse = (scenario, text, _) => scenario with { Name = NonEmpty(text) },
        },
        new(Output, "out", "DIR")
        {
            Help = "The folder for the files. Default: out/<input name>.",
            Parse = (scenario, text, folder) => scenario with { Out = PathIn(folder, text) },
        },
        new(Output, "log-file", "FILE")
        {
            Help = "Also write the log to this file.",
            Parse = (scenario, text, folder) => scenario with { LogFile = PathIn(folder, text) },
        },
        new(Output, "json")
        {
            Help = "Print the results as JSON.",
            Parse = (scenario, text, _) => scenario with { Json = Flag(text) },
        },
        new(Output, "moves", "N")
        {
            Help = "For route: how many moves to sample for each robot. Default: 100.",
            Parse = (scenario, text, _) => scenario with { Moves = Integer(text, 1, MaxMoves) },
        },
    ];
}
