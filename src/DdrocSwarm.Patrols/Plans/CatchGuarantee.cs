using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>The proved chance of meeting an intruder who knows the plan and picks his moment and his site.</summary>
/// <param name="Watch">What he sees before he starts.</param>
/// <param name="Attack">How long he needs at each site; null at a site that he does not attack.</param>
/// <param name="Chance">He is met with at least this chance, whenever and wherever he strikes.</param>
public sealed record CatchGuarantee(WatchKind Watch, ImmutableArray<double?> Attack, double Chance)
{
    internal Threat Threat => new(Watch, Attack);

    /// <summary>The proof, with the weakest point. A plan read from a file has none.</summary>
    internal CatchProof? Proof { get; init; }

    /// <summary>Where the chance asked for was not reached: what was, what limits it, and what would do.</summary>
    internal CatchShortfall? Shortfall { get; init; }
}

/// <summary>Why a plan meets the intruder less often than was asked, in sentences for the user.</summary>
internal sealed record CatchShortfall(string Cause, string Remedy);
