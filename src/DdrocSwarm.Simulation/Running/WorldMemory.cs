using System.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Estimates the memory of one world, so that a machine plays only as many at once as it has room for, and refuses a
/// run before it starts if not even one fits. How many play at once never changes the result.
/// </summary>
internal static class WorldMemory
{
    /// <summary>A robot's actor, mailbox and trajectory, and its smallest batches.</summary>
    private const double BytesPerRobot = 2000;

    /// <summary>The matcher's and the recorder's arrays, and the tally that is made of them.</summary>
    private const double BytesPerSite = 150;

    /// <summary>A site number, in each of two open windows.</summary>
    private const double BytesPerStep = 8;

    /// <summary>A site and a time in each of two open windows, and an entry in the merged order of one.</summary>
    private const double BytesPerTimedEvent = 44;

    /// <summary>24 bytes in an array that doubles, while the array of half the size is still there.</summary>
    private const double BytesPerOpenIncident = 36;

    /// <summary>The runtime's and Akka's own objects.</summary>
    private const double BaseBytes = 8e6;

    /// <summary>
    /// The estimate is a floor: an ended world lingers until it is collected, and arrays are rounded up. So several
    /// worlds get only this share of the memory.
    /// </summary>
    private const double ShareForSeveral = 0.4;

    /// <summary>How many worlds fit at once in the memory that this process may use; at least one.</summary>
    /// <exception cref="SimulationException">Not even one fits.</exception>
    public static int WorldsThatFit(Plan plan, Schedule schedule) =>
        WorldsThatFit(plan, schedule, Limits.AvailableMemory);

    public static int WorldsThatFit(Plan plan, Schedule schedule, double availableBytes)
    {
        double forRobots = RobotBytes(plan, schedule);
        double forIncidents = IncidentBytes(plan, schedule);
        double perWorld = forRobots + forIncidents + BytesPerSite * plan.Map.Count;
        double needed = BaseBytes + perWorld;
        if (needed <= availableBytes)
            return (int)Math.Clamp(ShareForSeveral * availableBytes / perWorld, 1, int.MaxValue);

        string cause = Limits.DescribeShortage("One replication", needed, availableBytes);
        string smaller = forIncidents > forRobots ? "Lower --rate" : "Simulate fewer robots";
        throw new SimulationException($"{cause} {smaller}, or {Limits.MoreMemory}.");
    }

    private static double RobotBytes(Plan plan, Schedule schedule)
    {
        double movesPerWindow = schedule.Window * plan.Patrols.Sum(patrol => patrol.Robots / RoughMoveTime(patrol));
        bool inLockstep = plan.Map.Clock == Clock.Steps && plan.Phases.IsEmpty && schedule.Strikes is null;
        return BytesPerRobot * plan.Robots + movesPerWindow * (inLockstep ? BytesPerStep : BytesPerTimedEvent);
    }

    // Weighing all states alike spares solving for the steady state.
    private static double RoughMoveTime(Patrol patrol) =>
        patrol.Moves.Sum(move => move.Probability * move.Time) / patrol.States.Length;

    private static double IncidentBytes(Plan plan, Schedule schedule)
    {
        double totalRate = schedule.Rate * schedule.Sources.Length;
        // By Little's law, as many incidents are open as appear during one mean delay.
        double openAtOnce = totalRate * Math.Min(LongestMeanWait(plan, schedule), schedule.Horizon);
        double slots = BitOperations.RoundUpToPowerOf2((ulong)openAtOnce);
        double perWindow = totalRate * Math.Min(schedule.Window, schedule.Horizon);
        return BytesPerOpenIncident * slots + BytesPerTimedEvent * perWindow;
    }

    private static double LongestMeanWait(Plan plan, Schedule schedule)
    {
        double longest = schedule.Sources.Average(source => Weights.Mean(source.Members[0], plan.Delays));
        foreach ((Phase phase, PhaseTimes times) in plan.Phases.Zip(schedule.Phases.Skip(1)))
        {
            // While every robot is down, incidents pile up for the whole phase.
            double wait = Math.Min(phase.Plan?.NominalDelay ?? double.PositiveInfinity, times.End - times.Start);
            longest = Math.Max(longest, wait);
        }
        return longest;
    }
}
