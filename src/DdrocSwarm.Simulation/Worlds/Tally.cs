using DdrocSwarm.Patrols;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>What one replication measured. It is stored in checkpoints, so a key never changes its meaning.</summary>
/// <param name="Replication">Which one.</param>
/// <param name="Moves">The moves that ended before the horizon.</param>
/// <param name="Adversaries">The delays by adversary.</param>
/// <param name="Sites">The delays and visits by site.</param>
/// <param name="Recording">For the first replication, the stretch to replay.</param>
/// <param name="LaterSites">
/// The delays by site in each phase after the first. It is null without breakdowns, and in older checkpoints.
/// </param>
/// <param name="Strikes">The outcome at each of the watching intruder's points; null without him.</param>
/// <param name="Trial">All that an event-driven world measured; null from a windowed one.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Tally(
    [property: Key(0)] int Replication,
    [property: Key(1)] long Moves,
    [property: Key(2)] AdversaryTally[] Adversaries,
    [property: Key(3)] SiteTallies Sites,
    [property: Key(4)] Recording? Recording,
    [property: Key(5)] SiteDelayTally[]? LaterSites = null,
    [property: Key(6)] StrikeTally[]? Strikes = null,
    [property: Key(7)] TrialTally? Trial = null)
{
    public static Tally Of(int index, TrialTally trial) =>
        new(index, trial.Moves, [], new SiteTallies([], [], [], [], [], []), Recording: null, Trial: trial);

    /// <summary>Whether it has the shape of a tally of this schedule, so that merging it cannot fail.</summary>
    public bool Fits(Schedule schedule, int sites) =>
        Replication >= 0
        && Adversaries.Length == schedule.Sources.Length
        && Adversaries.All(adversary => adversary.Fits(schedule.Edges.Length - 1))
        && Sites.Fits(sites)
        && Strikes?.Length == schedule.Strikes?.Points.Length
        && (Strikes is null || Strikes.All(point => point.IsPossible()))
        && (LaterSites is null || LaterSitesFit(LaterSites, schedule.Phases[1..], sites));

    private static bool LaterSitesFit(SiteDelayTally[] tallies, PhaseTimes[] phases, int sites) =>
        tallies.Length == phases.Length
        && tallies.Zip(phases, (tally, phase) => tally.Fits(phase.HasSteadyStretch ? sites : 0)).All(fits => fits);
}

/// <summary>One adversary's incidents.</summary>
/// <param name="Counts">How many appeared in each period.</param>
/// <param name="Sums">Their summed delay.</param>
/// <param name="FirstBin">The bin at which the histogram begins.</param>
/// <param name="Histogram">The delays of the first steady stretch, on the <see cref="DelayGrid"/>.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record AdversaryTally(
    [property: Key(0)] long[] Counts,
    [property: Key(1)] double[] Sums,
    [property: Key(2)] int FirstBin,
    [property: Key(3)] long[] Histogram)
{
    public bool Fits(int periods) =>
        Counts.Length == periods
        && Sums.Length == periods
        && FirstBin >= 0
        && FirstBin + Histogram.Length <= DelayGrid.Bins;
}

/// <summary>
/// For each site in the first steady stretch: its incidents and their summed delay, its visits, and the sum, squares
/// and longest of the gaps between them.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SiteTallies(
    [property: Key(0)] long[] Incidents,
    [property: Key(1)] double[] Delays,
    [property: Key(2)] long[] Visits,
    [property: Key(3)] double[] Gaps,
    [property: Key(4)] double[] SquaredGaps,
    [property: Key(5)] double[] LongestGaps)
{
    public bool Fits(int sites)
    {
        Array[] columns = [Incidents, Delays, Visits, Gaps, SquaredGaps, LongestGaps];
        return columns.All(column => column.Length == sites);
    }
}

/// <summary>Each site's incidents and their summed delay in a steady stretch; empty for a phase with none.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SiteDelayTally([property: Key(0)] long[] Incidents, [property: Key(1)] double[] Delays)
{
    public bool Fits(int sites) => Incidents.Length == sites && Delays.Length == sites;
}

/// <summary>The raw material of a replay.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Recording(
    [property: Key(0)] List<ReplayEvent> Visits,
    [property: Key(1)] List<ReplayEvent> Incidents);

/// <summary>A robot's visit, or an adversary's incident with the time it was found.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ReplayEvent(
    [property: Key(0)] int Who,
    [property: Key(1)] int Site,
    [property: Key(2)] double Time,
    [property: Key(3)] double Found);
