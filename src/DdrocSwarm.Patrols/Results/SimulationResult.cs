using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>
/// What a simulation measured, beside the plan's claims. One plan, seed and amount of work always give the same result.
/// </summary>
public sealed record SimulationResult
{
    internal SimulationResult(
        long seed,
        int replications,
        long moves,
        ImmutableArray<AdversaryResult> adversaries,
        ImmutableArray<Check> checks)
    {
        Seed = seed;
        Replications = replications;
        Moves = moves;
        Adversaries = adversaries;
        Checks = checks;
    }

    /// <summary>The seed.</summary>
    public long Seed { get; }

    /// <summary>How many independent replications were merged.</summary>
    public int Replications { get; }

    /// <summary>The moves that robots made within the horizon, in all replications.</summary>
    public long Moves { get; }

    /// <summary>
    /// The verdict: a mean delay was tested, and no test failed. A true plan fails one at most once in 1,000 runs.
    /// </summary>
    public bool Agrees => !HasFailures && !Inconclusive;

    /// <summary>
    /// Whether the run had too few incidents to test any mean delay, so that its measurements neither confirm nor
    /// refute the plan.
    /// </summary>
    public bool Inconclusive =>
        !Checks.Any(check => check is { Name: CheckNames.Means, Tested: > 0 })
        && Checks.All(check => check.Failed == 0 || check.Name == CheckNames.Recomputed);

    /// <summary>
    /// The smallest relative error in the plan's delays that the measurements would have caught about nine times in
    /// ten. It is infinite if they could miss an error of any size, and null if no mean was tested. With breakdowns it
    /// is that of the weakest phase that was tested.
    /// </summary>
    public double? DetectableError { get; internal init; }

    /// <summary>
    /// The share of the watching intruder's strikes at the plan's weakest point that a robot met; null for a plan
    /// without a <see cref="Plan.Catch"/>.
    /// </summary>
    public Estimate? IntruderMet => WeakestStrike?.Met;

    /// <summary>The mean delay of each adversary's incidents. With breakdowns, of those before the first.</summary>
    public ImmutableArray<AdversaryResult> Adversaries { get; }

    /// <summary>The figures of each site, in the map's order, from the incidents of all adversaries.</summary>
    public ImmutableArray<SiteResult> Sites { get; internal init; } = [];

    /// <summary>What was left out or fell short, in sentences for the user.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];

    /// <summary>The families of tests behind the verdict.</summary>
    internal ImmutableArray<Check> Checks { get; }

    internal bool HasFailures => Checks.Any(check => check.Failed > 0);

    /// <summary>The relative error to which every delay was worked out again; null if some were not.</summary>
    internal double? RecomputedWithin { get; init; }

    /// <summary>The relative error of the theory that the tests allowed for at shared sites.</summary>
    internal double Allowance { get; init; }

    /// <summary>The virtual time during which one replication draws incidents.</summary>
    internal double Horizon { get; init; }

    /// <summary>Each adversary's incidents in a unit of time.</summary>
    internal double Rate { get; init; }

    /// <summary>Over all sites: the mean of their mean gaps, and the deviation and longest of all gaps.</summary>
    internal Idleness? Idleness { get; init; }

    /// <summary>With breakdowns, every phase from the first on; otherwise empty.</summary>
    internal ImmutableArray<PhaseResult> Phases { get; init; } = [];

    /// <summary>Each point at which the watching intruder struck.</summary>
    internal ImmutableArray<StrikeResult> Strikes { get; init; } = [];

    /// <summary>His best point against the whole team.</summary>
    internal StrikeResult? WeakestStrike => Strikes.FirstOrDefault(strike => strike is { Phase: 0, IsWeakest: true });

    internal Replay? Replay { get; init; }
}
