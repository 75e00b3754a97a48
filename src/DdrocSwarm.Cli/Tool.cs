using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>Parses a command line, runs its command, and ends any failure with one message and an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        using ToolLog log = new(terminal);
        try
        {
            ExitCode code = Dispatch(args, terminal, log, cancellation);
            terminal.Out.Flush();
            return (int)code;
        }
        catch (Exception error)
        {
            Failure failure = Failure.Of(error, cancellation.IsCancellationRequested);
            log.Error(failure.Message, error);
            return (int)failure.Code;
        }
    }

    private static ExitCode Dispatch(string[] args, Terminal terminal, ToolLog log, CancellationToken cancellation)
    {
        CommandDefinition? command = Array.Find(CommandCatalog.All, each => each.Name == args.FirstOrDefault());
        ParserConfiguration parser = new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        ParseResult parsed = CreateRoot(command).Parse(args is [] or ["help"] ? ["--help"] : args, parser);
        if (parsed.Action is HelpWithExamples || args is ["--version"])
            return PrintHelpOrVersion(parsed, terminal);
        if (command is null)
            throw UnknownCommand(args[0]);

        InputFile.Opened.Value = [];
        return command.Run(new CommandContext(command.Read(parsed), terminal, log, cancellation));
    }

    private static RootCommand CreateRoot(CommandDefinition? chosen)
    {
        RootCommand root = new("Plans robust patrols for security robots, and proves them by simulation.");
        // Only the chosen command gets its options, which keeps the start quick.
        foreach (CommandDefinition command in CommandCatalog.All)
            root.Add(command == chosen ? command.ToCommand() : new Command(command.Name, command.Summary));
        root.Directives.Clear();

        string[] examples = chosen?.Examples ?? [.. CommandCatalog.All.Select(command => command.Examples[0])];
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);
        return root;
    }

    private static ExitCode PrintHelpOrVersion(ParseResult parsed, Terminal terminal)
    {
        InvocationConfiguration invocation = new()
        {
            Output = terminal.Out,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        return (ExitCode)parsed.Invoke(invocation);
    }

    private static InputException UnknownCommand(string typed)
    {
        string[] names = [.. CommandCatalog.All.Select(command => command.Name)];
        return new InputException(
            $"{Spelling.Quote(typed)} is not a command; the nearest is '{Spelling.Nearest(typed, names)}'.",
            $"Use {string.Join(", ", names)} or --help.");
    }

    private sealed class HelpWithExamples(HelpAction usual, string[] examples) : SynchronousCommandLineAction
    {
        private const string ExitCodes =
            "Exit codes: 0 done, 1 the simulation disagrees, 2 bad input, 3 could not finish, 130 interrupted.";

        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            usual.Invoke(parseResult);
            TextWriter output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            foreach (string example in examples)
                output.WriteLine($"  {example}");
            output.WriteLine();
            output.WriteLine(ExitCodes);
            return 0;
        }
    }
}
