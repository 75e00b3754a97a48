namespace DdrocSwarm.Simulation;

/// <summary>Goes to the neighbour that this robot itself visited longest ago. It needs no radio.</summary>
internal sealed class ConscientiousRule : IPatrolRule
{
    public int NextSite(RobotView robot) => robot.BestNeighbour(static (view, link) => view.OwnIdleness(link.To));
}
