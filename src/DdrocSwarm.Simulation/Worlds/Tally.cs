using DdrocSwarm.Patrols;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>What one replication measured. It is stored in checkpoints, so a key never changes its meaning.</summary>
/// <param name="Replication">Which one.</param>
/// <param name="Moves">The moves that ended before the horizon.</param>
/// <param name="Adversaries">The delays by adversary.</param>
/// <param name="Sites">The delays and visits by site.</param>
/// <param name="Recording">For the first replication, the stretch to replay.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Tally(
    [property: Key(0)] int Replication,
    [property: Key(1)] long Moves,
    [property: Key(2)] AdversaryTally[] Adversaries,
    [property: Key(3)] SiteTallies Sites,
    [property: Key(4)] Recording? Recording)
{
    /// <summary>Whether it has the shape of a tally of this schedule, so that merging it cannot fail.</summary>
    public bool Fits(Schedule schedule, int sites) =>
        Replication >= 0 && Adversaries.Length == schedule.Sources.Length
        && Adversaries.All(each => each.Counts.Length == schedule.Edges.Length - 1 && each.Sums.Length == each.Counts.Length
            && each.FirstBin >= 0 && each.FirstBin + each.Histogram.Length <= DelayGrid.Bins)
        && new Array[] { Sites.Incidents, Sites.Delays, Sites.Visits, Sites.Gaps, Sites.SquaredGaps, Sites.LongestGaps }.All(column => column.Length == sites);
}

/// <summary>The number and the summed delay of an adversary's incidents in each period, and their histogram in the first steady stretch.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record AdversaryTally([property: Key(0)] long[] Counts, [property: Key(1)] double[] Sums,
    [property: Key(2)] int FirstBin, [property: Key(3)] long[] Histogram);

/// <summary>
/// For each site in the first steady stretch: its incidents and their summed delay, its visits, and the sum, squares and longest of the gaps
/// between them.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SiteTallies(
    [property: Key(0)] long[] Incidents,
    [property: Key(1)] double[] Delays,
    [property: Key(2)] long[] Visits,
    [property: Key(3)] double[] Gaps,
    [property: Key(4)] double[] SquaredGaps,
    [property: Key(5)] double[] LongestGaps);

/// <summary>The raw material of a replay.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Recording([property: Key(0)] List<ReplayEvent> Visits, [property: Key(1)] List<ReplayEvent> Incidents);

/// <summary>A robot's visit, or an adversary's incident with the time it was found.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ReplayEvent([property: Key(0)] int Who, [property: Key(1)] int Site, [property: Key(2)] double Time, [property: Key(3)] double Found);
