using DdrocSwarm.Patrols;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Everything that fixes the event-driven worlds of a comparison, besides the plan. Time 0 is the plan's own, and the
/// warm-up comes before it. It is stored in checkpoints, so a key never changes its meaning.
/// </summary>
/// <param name="Seed">Keys every random stream.</param>
/// <param name="Rules">The names of the rules that are measured after the plan.</param>
/// <param name="WarmUp">The least time for which robots work before time 0.</param>
/// <param name="Horizon">The end of what is measured.</param>
/// <param name="GiveUpAt">When a trial stops waiting for its last incidents to be found.</param>
/// <param name="Dwell">For each site.</param>
/// <param name="Detection">For each site.</param>
/// <param name="Jitter">See <see cref="RobotConditions.Jitter"/>.</param>
/// <param name="MessageDelay">How long a message takes.</param>
/// <param name="MessageLoss">The chance that a listener misses it.</param>
/// <param name="Silence">After how long a silent robot is taken for broken; null if breakdowns are announced.</param>
/// <param name="BatteryRun">How long a charge lasts, if there are docks.</param>
/// <param name="BatteryCharge">How long it takes.</param>
/// <param name="Docks">The sites that have one.</param>
/// <param name="Targets">The sites at which the intruder tries his luck.</param>
/// <param name="Attack">How long he needs at each of them.</param>
/// <param name="ReplayStart">When the stretch begins that the first replication records.</param>
/// <param name="ReplayEnd">When it ends.</param>
/// <param name="CoverPlans">plan.json for each smaller team that is left at work while robots charge.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record EventSchedule(
    [property: Key(0)] long Seed,
    [property: Key(1)] string[] Rules,
    [property: Key(2)] double WarmUp,
    [property: Key(3)] double Horizon,
    [property: Key(4)] double GiveUpAt,
    [property: Key(5)] double[] Dwell,
    [property: Key(6)] double[] Detection,
    [property: Key(7)] double Jitter,
    [property: Key(8)] double MessageDelay,
    [property: Key(9)] double MessageLoss,
    [property: Key(10)] double? Silence,
    [property: Key(11)] double BatteryRun,
    [property: Key(12)] double BatteryCharge,
    [property: Key(13)] int[] Docks,
    [property: Key(14)] int[] Targets,
    [property: Key(15)] double[] Attack,
    [property: Key(16)] double ReplayStart,
    [property: Key(17)] double ReplayEnd,
    [property: Key(18)] byte[][] CoverPlans)
{
    /// <summary>The plan and the rules.</summary>
    [IgnoreMember]
    public int Patrols => 1 + Rules.Length;
}
