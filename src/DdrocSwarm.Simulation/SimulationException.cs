namespace DdrocSwarm.Simulation;

/// <summary>
/// A simulation could not finish, through no fault of its input. Its checkpoint holds what was done.
/// </summary>
public sealed class SimulationException : Exception
{
    internal SimulationException(string message, Exception? cause = null) : base(message, cause)
    {
    }
}
