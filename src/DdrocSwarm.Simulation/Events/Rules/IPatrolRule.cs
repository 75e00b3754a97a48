namespace DdrocSwarm.Simulation;

/// <summary>
/// A way to choose a robot's next site from what it has seen and been told. Each robot of each replication has an
/// instance of its own, which may keep state. A seed fixes the result only if all chance comes from
/// <see cref="RobotView.NextRandom"/>.
/// </summary>
public interface IPatrolRule
{
    /// <summary>The site to go to, which one of the robot's <see cref="RobotView.Links"/> must lead to.</summary>
    int NextSite(RobotView robot);
}
