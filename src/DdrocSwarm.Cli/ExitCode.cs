namespace DdrocSwarm.Cli;

internal enum ExitCode
{
    Done = 0,
    Disagrees = 1,
    BadInput = 2,
    Unfinished = 3,
    Interrupted = 130,
}
