using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using DdrocSwarm.Formats;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>Parses a command line, runs its verb, and turns whatever goes wrong into one message and an exit code.</summary>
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
            (ExitCode code, string message) = error switch
            {
                InputException => (ExitCode.BadInput, error.Message),
                OperationCanceledException when cancellation.IsCancellationRequested => (ExitCode.Interrupted, "Interrupted."),
                SimulationException => (ExitCode.Unfinished, error.Message),
                IOException or UnauthorizedAccessException =>
                    (ExitCode.Unfinished, $"{error.Message.TrimEnd('.')}. Earlier files are unharmed; free some space, or write somewhere else."),
                // This is how .NET reports a write past a limit on the size of files.
                ArgumentOutOfRangeException when error.TargetSite?.DeclaringType == typeof(RandomAccess) =>
                    (ExitCode.Unfinished, "A file grew past the size that this system allows. Earlier files are unharmed; use another --out."),
                OutOfMemoryException => (ExitCode.Unfinished, "The memory ran out. Use a smaller map or fewer robots, or a machine with more."),
                _ => (ExitCode.Unfinished, $"An internal fault stopped the work: {error.Message} Please report it, with the log that --log-file writes."),
            };
            log.Error(message, error);
            return (int)code;
        }
    }

    private static ExitCode Dispatch(string[] args, Terminal terminal, ToolLog log, CancellationToken cancellation)
    {
        RootCommand root = new("Plans robust patrols for security robots, and proves them by simulation.");
        CommandDefinition? verb = Array.Find(CommandCatalog.All, each => each.Name == args.FirstOrDefault());
        // Only the chosen verb gets its options, which keeps the start quick.
        foreach (CommandDefinition each in CommandCatalog.All)
            root.Add(each == verb ? each.ToCommand() : new Command(each.Name, each.Summary));
        root.Directives.Clear();
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, verb is null ? [.. CommandCatalog.All.Select(each => each.Examples[0])] : verb.Examples);

        ParseResult parsed = root.Parse(args is [] or ["help"] ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is HelpWithExamples || args is ["--version"])
            return (ExitCode)parsed.Invoke(
                new InvocationConfiguration { Output = terminal.Out, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        if (verb is null)
        {
            string[] names = [.. CommandCatalog.All.Select(each => each.Name)];
            throw new InputException($"{Spelling.Quote(args[0])} is not a command; the nearest is '{Spelling.Nearest(args[0], names)}'.",
                $"Use {string.Join(", ", names)} or --help.");
        }
        InputFile.Opened.Value = [];
        return verb.Run(new CommandContext(verb.Read(parsed), terminal, log, cancellation));
    }

    private sealed class HelpWithExamples(HelpAction usual, string[] examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            usual.Invoke(parseResult);
            TextWriter output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            Array.ForEach(examples, example => output.WriteLine($"  {example}"));
            output.WriteLine();
            output.WriteLine("Exit codes: 0 done, 1 the simulation disagrees, 2 bad input, 3 could not finish, 130 interrupted.");
            return 0;
        }
    }
}
