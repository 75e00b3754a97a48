using DdrocSwarm.Numerics;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>An adversary as its event generator sees it. It is stored in checkpoints.</summary>
/// <param name="Name">Its name, unique in the run.</param>
/// <param name="Starts">When each of its turns begins; the first at 0.</param>
/// <param name="Members">The distribution of each turn. One that learns has only the nominal one.</param>
/// <param name="LearnsWithin">The radius of the ball in which it learns, or null if it does not.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record IncidentSource(
    [property: Key(0)] string Name,
    [property: Key(1)] double[] Starts,
    [property: Key(2)] double[][] Members,
    [property: Key(3)] double? LearnsWithin)
{
    [IgnoreMember]
    public bool Learns => LearnsWithin is not null;

    /// <summary>Its distribution averaged over a stretch of time.</summary>
    public double[] Average(double from, double to)
    {
        double[] average = new double[Members[0].Length];
        for (int turn = 0; turn < Members.Length; turn++)
        {
            double turnEnd = turn + 1 < Members.Length ? Starts[turn + 1] : to;
            double overlap = Math.Min(to, turnEnd) - Math.Max(from, Starts[turn]);
            Vectors.AddScaled(average, Math.Max(overlap, 0) / (to - from), Members[turn]);
        }
        return average;
    }
}
