namespace DdrocSwarm.Patrols;

/// <summary>
/// The cancellation of a planner, with the best plan it had. That may lack its baselines, or be for one robot of a
/// team.
/// </summary>
internal sealed class PlanInterruptedException(Plan? soFar, CancellationToken cancellation)
    : OperationCanceledException(cancellation)
{
    public Plan? SoFar => soFar;
}
