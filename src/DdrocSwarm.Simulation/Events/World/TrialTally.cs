using DdrocSwarm.Patrols;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>What one trial measured. It is stored in checkpoints, so a key never changes its meaning.</summary>
/// <param name="Moves">All moves made, the warm-up's included.</param>
/// <param name="Delays">Each site's mean delay; 0 where no incident can fall.</param>
/// <param name="Abandoned">The guarded sites at which incidents were still waiting when the trial was given up.</param>
/// <param name="SummedMeanGaps">The sum over guarded sites of each one's mean time between visits.</param>
/// <param name="SitesWithGaps">How many sites that sum is over.</param>
/// <param name="LongestGap">The longest time between two visits of a guarded site.</param>
/// <param name="Departures">See <see cref="StrikeRecorder.Departures"/>.</param>
/// <param name="Met">See <see cref="StrikeRecorder.Met"/>.</param>
/// <param name="WaitingShare">The share of the robots' time spent waiting to keep step.</param>
/// <param name="ChargingShare">The share spent on a dock.</param>
/// <param name="LowestCharge">The least running time that any battery held.</param>
/// <param name="Replay">For the first replication, the visits to replay.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TrialTally(
    [property: Key(0)] long Moves,
    [property: Key(1)] double[] Delays,
    [property: Key(2)] int[] Abandoned,
    [property: Key(3)] double SummedMeanGaps,
    [property: Key(4)] int SitesWithGaps,
    [property: Key(5)] double LongestGap,
    [property: Key(6)] int[] Departures,
    [property: Key(7)] int[] Met,
    [property: Key(8)] double WaitingShare,
    [property: Key(9)] double ChargingShare,
    [property: Key(10)] double LowestCharge,
    [property: Key(11)] List<ReplayVisit>? Replay)
{
    /// <summary>Whether it has the shape of a tally of this schedule, so that merging it cannot fail.</summary>
    public bool Fits(EventSchedule schedule, SiteMap map) =>
        Delays.Length == map.Count
        && Abandoned.All(site => (uint)site < map.Count)
        && Departures.Length == StrikeRecorder.CueCount(map)
        && Met.Length == Departures.Length * schedule.Targets.Length;
}

/// <summary>A visit, and whether it finds what is there.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ReplayVisit(
    [property: Key(0)] int Robot,
    [property: Key(1)] int Site,
    [property: Key(2)] double Time,
    [property: Key(3)] bool Finds);
