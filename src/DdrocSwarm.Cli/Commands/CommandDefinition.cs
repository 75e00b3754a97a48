using System.CommandLine;
using System.CommandLine.Parsing;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>The one positional argument of a verb.</summary>
internal sealed record Operand(string Name, string Help, bool Required);

/// <summary>What a command line asks for.</summary>
/// <param name="Input">The operand, if there is one.</param>
/// <param name="Options">The options given, by name and as typed.</param>
internal sealed record Request(string? Input, IReadOnlyList<(string Name, string Text)> Options);

/// <summary>One command of the tool.</summary>
internal sealed record CommandDefinition(string Name, string Summary, Operand? Operand,
    Func<IEnumerable<ScenarioOption>> Options, string[] Examples, Func<CommandContext, ExitCode> Run)
{
    public Command ToCommand()
    {
        Command command = new(Name, Summary);
        if (Operand is not null)
            command.Add(new Argument<string>(Operand.Name) { Description = Operand.Help, Arity = Operand.Required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne });
        foreach (ScenarioOption option in Options())
        {
            command.Add(option.IsFlag
                ? new Option<bool>($"--{option.Name}") { Description = option.Help }
                : new Option<string[]>($"--{option.Name}") { Description = option.Help, HelpName = option.Placeholder, Arity = ArgumentArity.OneOrMore });
        }
        command.SetAction(_ => 0);
        return command;
    }

    /// <summary>The request of a parsed command line. An option given twice takes its last value, but adversaries add up.</summary>
    public Request Read(ParseResult parsed)
    {
        string? input = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens).FirstOrDefault()?.Value;
        string help = $"See 'ddroc {Name} --help'.";
        if (parsed.UnmatchedTokens.Prepend(input).FirstOrDefault(token => token?.StartsWith('-') == true) is { } unknown)
        {
            string name = unknown.TrimStart('-').Split('=')[0];
            string hint = ScenarioOptions.All.Any(option => option.Name == name) && unknown.StartsWith("--", StringComparison.Ordinal) ? ""
                : $"; the nearest is '--{Spelling.Nearest(name, [.. Options().Select(option => option.Name), "help"])}'";
            throw new InputException($"'ddroc {Name}' has no option {Spelling.Quote(unknown)}{hint}.", help);
        }
        if (parsed.CommandResult.Children.OfType<OptionResult>()
            .FirstOrDefault(result => result.Tokens.Any(token => token.Value.StartsWith("--", StringComparison.Ordinal))) is { } bare)
            throw new InputException($"{bare.Option.Name} needs a value.", $"Write {bare.Option.Name} {bare.Option.HelpName}.");
        if (Operand is { Required: true } && input is null)
            throw new InputException($"'ddroc {Name}' needs {Operand.Name}.", $"{Operand.Help} For example: {Examples[0]}");
        if (parsed.Errors.Count > 0)
            throw new InputException(parsed.Errors[0].Message, help);
        return new Request(input, [.. parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit).Select(result => (result.Option.Name[2..],
            result.Option.Name == "--adversary" ? string.Join(',', result.Tokens.Select(token => token.Value))
                : result.Tokens.Count > 0 ? result.Tokens[^1].Value : ""))]);
    }
}
