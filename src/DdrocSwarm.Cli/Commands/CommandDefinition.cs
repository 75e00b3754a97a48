using System.CommandLine;
using System.CommandLine.Parsing;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>The one positional argument of a command.</summary>
internal sealed record ArgumentDefinition(string Name, string Help, bool Required);

/// <summary>What a command line asks for.</summary>
/// <param name="Command">The name of the command.</param>
/// <param name="Input">The positional argument, if there is one.</param>
/// <param name="Options">The options given, by name and as typed.</param>
internal sealed record CommandRequest(
    string Command, string? Input, IReadOnlyList<(string Name, string Text)> Options);

/// <summary>One command of the tool. Its options are made on demand, so that only the chosen one costs time.</summary>
internal sealed record CommandDefinition(
    string Name,
    string Summary,
    ArgumentDefinition? Argument,
    Func<IEnumerable<ScenarioOption>> Options,
    string[] Examples,
    Func<CommandContext, ExitCode> Run)
{
    /// <summary>For a command that plans and yet refuses --listen, the reason.</summary>
    public string? WhyNoWorkers { get; init; }

    private string SeeHelp => $"See 'ddroc {Name} --help'.";

    public Command ToCommand()
    {
        Command command = new(Name, Summary);
        if (Argument is not null)
        {
            ArgumentArity arity = Argument.Required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne;
            command.Add(new Argument<string>(Argument.Name) { Description = Argument.Help, Arity = arity });
        }
        foreach (ScenarioOption option in Options())
            command.Add(ToOption(option));
        command.SetAction(_ => 0);
        return command;
    }

    /// <summary>The request of a parsed command line.</summary>
    public CommandRequest Read(ParseResult parsed)
    {
        IEnumerable<SymbolResult> results = parsed.CommandResult.Children;
        string? input = results.OfType<ArgumentResult>().SelectMany(result => result.Tokens).FirstOrDefault()?.Value;
        OptionResult[] options = [.. results.OfType<OptionResult>().Where(result => !result.Implicit)];

        RejectUnknownOptions(parsed.UnmatchedTokens.Prepend(input));
        RejectMissingValues(options);
        if (Argument is { Required: true } && input is null)
        {
            throw new InputException(
                $"'ddroc {Name}' needs {Argument.Name}.", $"{Argument.Help} For example: {Examples[0]}");
        }
        if (parsed.Errors.Count > 0)
            throw new InputException(parsed.Errors[0].Message, SeeHelp);
        (string, string)[] typed = [.. options.Select(result => (result.Option.Name[2..], TextOf(result)))];
        return new CommandRequest(Name, input, typed);
    }

    private static Option ToOption(ScenarioOption option)
    {
        if (option.IsFlag)
            return new Option<bool>($"--{option.Name}") { Description = option.Help };
        return new Option<string[]>($"--{option.Name}")
        {
            Description = option.Help,
            HelpName = option.Placeholder,
            Arity = ArgumentArity.OneOrMore,
        };
    }

    /// <summary>An option given twice takes its last value, but adversaries and vehicles add up.</summary>
    private static string TextOf(OptionResult result)
    {
        if (result.Option.Name is "--adversary" or "--vehicle")
            return string.Join(',', result.Tokens.Select(token => token.Value));
        return result.Tokens.Count > 0 ? result.Tokens[^1].Value : "";
    }

    // The parser takes the next option for the value of one that has none.
    private static void RejectMissingValues(IEnumerable<OptionResult> options)
    {
        foreach (OptionResult result in options)
        {
            Option option = result.Option;
            if (result.Tokens.Any(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
                throw new InputException($"{option.Name} needs a value.", $"Write {option.Name} {option.HelpName}.");
        }
    }

    private void RejectUnknownOptions(IEnumerable<string?> tokens)
    {
        string? unknown = tokens.FirstOrDefault(token => token?.StartsWith('-') == true);
        if (unknown is null)
            return;
        string name = unknown.TrimStart('-').Split('=')[0];
        if (name == "listen" && WhyNoWorkers is not null)
            throw new InputException($"'ddroc {Name}' has no option '--listen'. {WhyNoWorkers}", "Leave it out.");
        bool belongsToAnotherCommand = unknown.StartsWith("--", StringComparison.Ordinal)
            && ScenarioOptions.All.Any(option => option.Name == name);
        string[] known = [.. Options().Select(option => option.Name), "help"];
        string hint = belongsToAnotherCommand ? "" : $"; the nearest is '--{Spelling.Nearest(name, known)}'";
        throw new InputException($"'ddroc {Name}' has no option {Spelling.Quote(unknown)}{hint}.", SeeHelp);
    }
}
