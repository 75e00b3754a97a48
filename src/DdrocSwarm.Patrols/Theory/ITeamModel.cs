using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// How a team's delays follow from its patrols, and how its robots start so that those delays hold.
/// Arrays have an entry for each site of the map. A robot is named by its patrol and its number within that patrol.
/// </summary>
internal interface ITeamModel
{
    /// <summary>How many robots visit each site.</summary>
    int[] Robots { get; }

    /// <summary>The visits that each site gets in a unit of time.</summary>
    double[] VisitRates { get; }

    /// <summary>The least mean delay that any one robot alone gives each site.</summary>
    double[] Quickest { get; }

    /// <summary>About how many nanoseconds <see cref="Distribution"/> takes for all sites.</summary>
    double DistributionCost { get; }

    /// <summary>The mean delay at each site, infinite where no robot goes, and its possible relative error.</summary>
    /// <param name="exactWork">The most multiplications to spend on exact values before approximating.</param>
    /// <param name="pool">The threads to use.</param>
    (double[] Delays, double Error) Delays(double exactWork, ComputeThreadPool pool);

    /// <summary>The delay's distribution at some sites, in rising order. An unvisited one has an empty row.</summary>
    DelayDistribution Distribution(int[] sites, double exactWork, ComputeThreadPool pool);

    /// <summary>What a robot is doing at a random instant of a team that has long been at work.</summary>
    /// <param name="patrol">The robot's patrol.</param>
    /// <param name="robot">Its number within that patrol.</param>
    /// <param name="teamDraw">Uniform on [0, 1), and the same for every robot of the team.</param>
    /// <param name="random">The robot's own stream.</param>
    MoveUnderWay SteadyStart(int patrol, int robot, double teamDraw, ref RandomStream random);

    /// <summary>The first stop of each real robot of a patrol.</summary>
    /// <param name="patrol">The patrol.</param>
    /// <param name="site">The site to start from, which the patrol must visit, or null to leave it open.</param>
    /// <param name="streams">Each robot's own stream, which is advanced by what it draws.</param>
    FirstStop[] FirstStops(int patrol, int? site, RandomStream[] streams);
}

/// <summary>A move that a robot has begun.</summary>
/// <param name="Move">Its index in the patrol's moves.</param>
/// <param name="Remaining">The time until it ends. In steps it ends at once.</param>
internal readonly record struct MoveUnderWay(int Move, double Remaining);

/// <summary>The state in which a route begins, and when the robot is due there.</summary>
internal readonly record struct FirstStop(int State, double Time);
