using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>What a simulation measured, beside the plan's claims. One plan, seed and amount of work always give the same result.</summary>
public sealed record SimulationResult
{
    internal SimulationResult(long seed, int replications, long moves, ImmutableArray<AdversaryResult> adversaries, ImmutableArray<Check> checks) =>
        (Seed, Replications, Moves, Adversaries, Checks) = (seed, replications, moves, adversaries, checks);

    /// <summary>The seed.</summary>
    public long Seed { get; }

    /// <summary>How many independent replications were merged.</summary>
    public int Replications { get; }

    /// <summary>The moves that robots made within the horizon, in all replications.</summary>
    public long Moves { get; }

    /// <summary>The verdict. A true plan fails it at most once in 1,000 runs.</summary>
    public bool Agrees => Checks.All(check => check.Failed == 0);

    /// <summary>The mean delay of each adversary's incidents. With breakdowns, these are from before the first.</summary>
    public ImmutableArray<AdversaryResult> Adversaries { get; }

    /// <summary>The figures of each site, in the map's order, from the incidents of all adversaries.</summary>
    public ImmutableArray<SiteResult> Sites { get; internal init; } = [];

    /// <summary>What was left out or fell short, in sentences for the user.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];

    /// <summary>The families of tests behind the verdict.</summary>
    internal ImmutableArray<Check> Checks { get; }

    /// <summary>The virtual time during which one replication draws incidents.</summary>
    internal double Horizon { get; init; }

    /// <summary>Each adversary's incidents in a unit of time.</summary>
    internal double Rate { get; init; }

    /// <summary>The idleness of all sites: the mean of their means, the deviation over all gaps, and the longest gap.</summary>
    internal Idleness? Idleness { get; init; }

    /// <summary>With breakdowns, every phase from the first on; otherwise empty.</summary>
    internal ImmutableArray<PhaseResult> Phases { get; init; } = [];

    internal Replay? Replay { get; init; }
}

/// <summary>One family of tests of the verdict.</summary>
/// <param name="Name">One of "claims", "means", "sites", "distribution" and "visits".</param>
/// <param name="Tested">How many comparisons were made; 0 if there was too little data, or no theory.</param>
/// <param name="Failed">How many of them disagree.</param>
/// <param name="Worst">A sentence on the one that disagrees most, if any does.</param>
internal sealed record Check(string Name, int Tested, int Failed, string? Worst);
