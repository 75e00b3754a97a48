namespace DdrocSwarm.Cli.Tests;

/// <summary>A test that needs signals, a shell or Unix's files.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    /// <param name="onlyWith">For a slow test, the environment variable that must be 1 for it to run.</param>
    public UnixFactAttribute(string onlyWith = null)
    {
        if (OperatingSystem.IsWindows())
            Skip = "It needs Unix.";
        else if (onlyWith is not null && Environment.GetEnvironmentVariable(onlyWith) != "1")
            Skip = $"It is slow; set {onlyWith}=1 to run it.";
    }
}
