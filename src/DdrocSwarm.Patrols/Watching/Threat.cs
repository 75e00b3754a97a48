using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>The intruder that a patrol faces.</summary>
/// <param name="Watch">What he sees before he starts.</param>
/// <param name="Attack">How long he needs at each site; null at a site that he does not attack.</param>
internal sealed record Threat(WatchKind Watch, ImmutableArray<double?> Attack)
{
    /// <summary>The robots' conditions. A visit meets him with the chance of detection there.</summary>
    public RobotConditions Conditions { get; init; } = RobotConditions.Ideal;

    /// <summary>One strike for each site that he attacks.</summary>
    public Strike[] Strikes()
    {
        IEnumerable<int> attacked = Enumerable.Range(0, Attack.Length).Where(site => Attack[site] is not null);
        return [.. attacked.Select(StrikeAt)];

        Strike StrikeAt(int site) => new(site, Attack[site]!.Value, Watch, Conditions.DetectionAt(site));
    }

    /// <summary>
    /// The threat on a zone's own sites. A site that its robot only passes through is not its concern.
    /// </summary>
    public Threat Within(Zone zone) => this with
    {
        Attack = [.. zone.Sites.Select((site, k) => k < zone.Owned ? Attack[site] : null)],
        Conditions = Conditions.On(zone.Sites),
    };
}
