using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Limits on the delays of reversible chains. Each is convex, so a conflict has a proof.</summary>
internal static class ReversibleLimits
{
    /// <summary>The constraints, on the zones' sites laid end to end.</summary>
    public static ConstraintBlock[] Constraints(SoftLimits limits) =>
    [
        .. Enumerable.Range(0, limits.Values.Length)
            .Where(limits.Has)
            .Select(site => ConstraintBlock.Limit(site, limits.Values[site])),
    ];

    public static InputException Refusal(IReadOnlyList<Zone> zones, ConstraintBlock[] constraints, Conflict conflict)
    {
        string[] sites = [.. zones.SelectMany(zone => zone.Map.Sites)];
        string[] names = [.. constraints.Select(constraint => sites[constraint.Outcomes[0]])];
        string limits = LimitRefusals.Naming(conflict.Constraints.Select(k => names[k]));
        bool hasShares = zones[0].Shares is not null;
        string family = "reversible patrol" + (hasShares ? " with these visit shares" : "")
            + (zones.Count > 1 ? " on the zones that were found" : "");
        string cause = conflict.LeastViolation > 0
            ? $"It is proved that no {family} keeps {limits}."
            : $"No {family} was found that keeps {limits} with any room to spare.";

        var reached = constraints.Select((constraint, k) => (names[k], constraint.Bound, conflict.Reached[k]));
        string otherWays = hasShares ? "--visits free, --patrol heading" : "--patrol heading";
        return new InputException(
            cause, $"{LimitRefusals.Nearest(reached, zones[0].Map.Clock)} Or try {otherWays} or more --robots.");
    }
}
