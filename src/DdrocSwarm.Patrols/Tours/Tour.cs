namespace DdrocSwarm.Patrols;

/// <summary>A closed walk: each site is joined to the next by a link, and the last to the first.</summary>
internal sealed record Tour(SiteMap Map, int[] Sites)
{
    public double Length => Links().Sum(link => Map.Links[link].Time);

    /// <summary>The index on the map of the link that leaves each place of the walk.</summary>
    public int[] Links() => [.. Sites.Select((site, place) => Map.IndexOf(site, Sites[After(place)]))];

    /// <summary>The walk as a chain with one state for each of its places.</summary>
    public Patrol ToPatrol()
    {
        IEnumerable<double> times = Links().Select(link => Map.Links[link].Time);
        return Patrol.FromMoves(Sites, times.Select((time, place) => new Move(place, After(place), 1, time)));
    }

    private int After(int place) => (place + 1) % Sites.Length;
}
