using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>How the tool ends after an exception: its exit code, and the cause and remedy for the user.</summary>
internal sealed record Failure(ExitCode Code, string Message)
{
    private const string Unharmed = "Earlier files are unharmed";

    public static Failure Of(Exception error, bool interrupted) => error switch
    {
        InputException => new Failure(ExitCode.BadInput, error.Message),
        OperationCanceledException when interrupted => new Failure(ExitCode.Interrupted, "Interrupted."),
        _ => new Failure(ExitCode.Unfinished, Describe(error)),
    };

    private static string Describe(Exception error) => error switch
    {
        SimulationException => error.Message,
        IOException or UnauthorizedAccessException =>
            $"{error.Message.TrimEnd('.')}. {Unharmed}; free some space, or write somewhere else.",
        // This is how .NET reports a write past a limit on the size of files.
        ArgumentOutOfRangeException when error.TargetSite?.DeclaringType == typeof(RandomAccess) =>
            $"A file grew past the size that this system allows. {Unharmed}; use another --out.",
        OutOfMemoryException => "The memory ran out. Use a smaller map or fewer robots, or a machine with more.",
        _ => $"An internal fault stopped the work: {error.Message} "
            + "Please report it, with the log that --log-file writes.",
    };
}
