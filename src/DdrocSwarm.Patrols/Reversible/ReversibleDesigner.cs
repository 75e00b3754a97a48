namespace DdrocSwarm.Patrols;

/// <summary>Designs reversible chains, with a certificate. That takes what it takes, whatever the effort.</summary>
internal sealed class ReversibleDesigner : IPatrolDesigner
{
    public Design Design(PlanningProblem problem, IReadOnlyList<Zone> zones, double effort, DesignProgress progress) =>
        ReversibleDesign.Solve(zones, problem.Ball, problem.Options, problem.Pool, progress);

    public IZoneEstimator EstimatorFor(PlanningProblem problem) => new RandomWalkEstimator(problem);
}
