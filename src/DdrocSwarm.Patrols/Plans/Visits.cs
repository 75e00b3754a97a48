using System.Collections.Immutable;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The share of a patrol's moves that must end at each site: its stationary distribution π.</summary>
public sealed class Visits
{
    private readonly ImmutableArray<double> _shares;

    private Visits(ImmutableArray<double> shares) => _shares = shares;

    /// <summary>Every site is visited equally often.</summary>
    public static Visits Uniform { get; } = new([]);

    /// <summary>The planner chooses the shares.</summary>
    public static Visits Free { get; } = new([]);

    /// <summary>Shares in proportion to positive weights, one for each site.</summary>
    public static Visits FromWeights(IEnumerable<double> weights) => new(Weights.Normalise(weights, "visit shares"));

    /// <summary>The shares on a map, or null where they are free.</summary>
    internal double[]? SharesOn(SiteMap map)
    {
        if (this == Free)
            return null;
        return [.. this == Uniform ? Weights.Uniform(map.Count) : _shares];
    }

    internal void Check(SiteMap map)
    {
        if (_shares.IsEmpty)
            return;
        if (_shares.Length != map.Count)
        {
            throw new InputException(
                Text.Of($"There are {_shares.Length} visit shares for {map.Count} sites."), "Give one for each site.");
        }
        if (_shares.Contains(0))
        {
            string unvisited = Text.Some(map.Sites.Where((_, site) => _shares[site] == 0));
            throw new InputException(
                $"The visit share of {unvisited} is 0, so an incident there would never be found.",
                "Give every site a positive share, or take the site off the map.");
        }
    }
}
