using DdrocSwarm.Dispatch;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>How the tool ends after an exception: its exit code, and the cause and remedy for the user.</summary>
internal sealed record Failure(ExitCode Code, string Message)
{
    public const string OutOfMemory = "The memory ran out. Use a smaller map, fewer robots or a lower --rate, "
        + $"or {Limits.MoreMemory}. A simulation can go on with --resume.";

    private const string Unharmed = "Earlier files are unharmed";

    public static Failure Of(Exception error, bool interrupted) => error switch
    {
        InputException { IsMemoryShortage: false } => new Failure(ExitCode.BadInput, error.Message),
        OperationCanceledException when interrupted => new Failure(ExitCode.Interrupted, "Interrupted."),
        _ => new Failure(ExitCode.Unfinished, Describe(error)),
    };

    private static string Describe(Exception error) => error switch
    {
        InputException or SimulationException or DispatchException => error.Message,
        _ when error.GetBaseException() is OutOfMemoryException => OutOfMemory,
        FileInUseException => $"{error.Message} Wait until it ends, or use another --out.",
        IOException io when FileErrors.IsDiskFull(io) => FileFailure(error, "free some space"),
        UnauthorizedAccessException => FileFailure(error, "check the permissions"),
        IOException => FileFailure(error, "check that path and its disk"),
        // This is how .NET reports a write past a limit on the size of files.
        ArgumentOutOfRangeException when error.TargetSite?.DeclaringType == typeof(RandomAccess) =>
            $"A file grew past the size that this system allows. {Unharmed}; use another --out.",
        _ => $"An internal fault stopped the work: {error.Message} "
            + "Please report it, with the log that --log-file writes.",
    };

    private static string FileFailure(Exception error, string remedy) =>
        $"{error.Message.TrimEnd('.')}. {Unharmed}; {remedy}, or write somewhere else.";
}
