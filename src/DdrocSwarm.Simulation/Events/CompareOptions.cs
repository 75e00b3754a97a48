using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>What to set beside a plan, and under which conditions. The defaults are the command line's.</summary>
public sealed record CompareOptions
{
    /// <summary>The reactive rules to measure too. With none, the plan is measured alone.</summary>
    public ImmutableArray<PatrolRule> Rules { get; init; } = [PatrolRule.Conscientious, PatrolRule.Sebs];

    /// <summary>Dwell, detection and jitter; null for those that the plan was made for.</summary>
    public RobotConditions? Conditions { get; init; }

    /// <summary>Every robot's battery; null if they never recharge.</summary>
    public Battery? Battery { get; init; }

    /// <summary>The names of the sites at which robots can charge.</summary>
    public ImmutableArray<string> Docks { get; init; } = [];

    /// <summary>How long a message takes.</summary>
    public double MessageDelay { get; init; }

    /// <summary>The chance that one listener misses one message.</summary>
    public double MessageLoss { get; init; }

    /// <summary>How long a robot must be silent to count as broken; null if that is known at once.</summary>
    public double? Silence { get; init; }

    /// <summary>How long the intruder needs at each site, null where he spares it. Empty for the plan's.</summary>
    public ImmutableArray<double?> Attack { get; init; } = [];

    /// <summary>Fixes every random draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Replications are added until every worst case's interval is within this share of it.</summary>
    public double Precision { get; init; } = 0.01;

    /// <summary>A fixed number of replications of each patrol instead, at least 4.</summary>
    public int? Replications { get; init; }

    /// <summary>The virtual time that a replication measures; null to choose it from the plan.</summary>
    public double? Horizon { get; init; }

    /// <summary>How many threads run the actors. It never changes the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>A file that keeps each finished replication; null for none.</summary>
    public string? Checkpoint { get; init; }

    /// <summary>Whether to go on from what that file holds instead of starting it afresh.</summary>
    public bool Resume { get; init; }

    /// <summary>Whether anything is set that only an event-driven world has.</summary>
    internal bool HasEvents =>
        Battery is not null || !Docks.IsEmpty || Silence is not null || MessageDelay != 0 || MessageLoss != 0;

    /// <summary>Whether the plan's figures hold under these conditions, so that a simulation can judge them.</summary>
    internal bool AreThoseOf(Plan plan) =>
        !HasEvents
        && !plan.EverDriftsApart
        && (Conditions ?? plan.Conditions).IsSameAs(plan.Conditions, plan.Map.Count);
}
