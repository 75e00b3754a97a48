namespace DdrocSwarm.Testing;

/// <summary>Progress that is reported on the caller's own thread, so that a test can act on it at once.</summary>
internal sealed class SynchronousProgress<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
