namespace DdrocSwarm.Testing;

/// <summary>Progress that is reported on the caller's own thread, so that a test can act on it at once.</summary>
internal sealed class Watching<T>(Action<T> see) : IProgress<T>
{
    public void Report(T value) => see(value);
}
