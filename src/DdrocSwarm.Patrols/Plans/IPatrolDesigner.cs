namespace DdrocSwarm.Patrols;

/// <summary>
/// A way to design chains. The planner chooses one; teams and comparisons use it without knowing which.
/// </summary>
internal interface IPatrolDesigner
{
    /// <summary>One chain for each zone. An effort below 1 shortens a local search.</summary>
    Design Design(PlanningProblem problem, IReadOnlyList<Zone> zones, double effort, DesignProgress progress);

    /// <summary>A quick stand-in for this designer, to compare very many cuts of a map by.</summary>
    IZoneEstimator EstimatorFor(PlanningProblem problem);
}
