namespace DdrocSwarm.Cli.Tests;

/// <summary>A test that needs signals, a shell or Unix's files.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute()
    {
        if (OperatingSystem.IsWindows())
            Skip = "It needs Unix.";
    }
}
