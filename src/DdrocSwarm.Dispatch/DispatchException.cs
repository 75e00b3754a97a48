namespace DdrocSwarm.Dispatch;

/// <summary>Dispatching could not begin or go on. Any vehicle under way stops at its last released node.</summary>
public sealed class DispatchException : Exception
{
    internal DispatchException(string message, Exception? cause = null) : base(message, cause)
    {
    }
}
