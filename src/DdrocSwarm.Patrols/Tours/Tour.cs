namespace DdrocSwarm.Patrols;

/// <summary>A closed walk: each site is joined to the next by a link, and the last to the first.</summary>
internal sealed record Tour(SiteMap Map, int[] Sites)
{
    public double Length => Links().Sum(link => Map.Links[link].Time);

    /// <summary>The index on the map of the link that leaves each place of the walk.</summary>
    public int[] Links() => [.. Sites.Select((site, k) => Map.IndexOf(site, Sites[(k + 1) % Sites.Length]))];

    /// <summary>The walk as a chain with one state for each of its places.</summary>
    public Patrol ToPatrol() => Patrol.FromMoves(Sites, Links().Select((link, k) => new Move(k, (k + 1) % Sites.Length, 1, Map.Links[link].Time)));
}
