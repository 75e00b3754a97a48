using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// A short loop that keeps within a zone and visits its targets, the sites on which an incident can fall.
/// </summary>
internal sealed class ZoneTour
{
    private readonly PlanningProblem _problem;
    private readonly int[] _sites;
    private readonly SiteMap _part;

    // The sites that the loop is planned through, by their index in the zone.
    private readonly int[] _stops;

    public ZoneTour(PlanningProblem problem, int[] sites)
    {
        _problem = problem;
        _sites = sites;
        _part = problem.Map.Part(sites);
        int[] targets = [.. Enumerable.Range(0, sites.Length).Where(k => problem.Ball.CanOccur(sites[k]))];
        int[] component = Components.Label(sites.Length, _part.Links.Select(link => (link.From, link.To)));
        IEnumerable<IGrouping<int, int>> groups = targets.GroupBy(target => component[target]);
        _stops = [.. groups.MaxBy(group => group.Count()) ?? Enumerable.Empty<int>()];
        Stranded = targets.Length - _stops.Length;
        if (_stops is not [int only] || problem.Options.Stay is not null)
            return;

        // A robot that may not stay at its one target goes to a neighbour and back.
        Link[] waysOut = [.. _part.LinksFrom(only).ToArray().Where(link => component[link.To] == component[only])];
        if (waysOut.Length > 0)
            _stops = [only, waysOut.MinBy(link => link.Time).To];
        else
            Stranded++;
    }

    /// <summary>How many targets no loop within the zone can serve, for want of links.</summary>
    public int Stranded { get; }

    /// <summary>The time of a quickly found loop, or 0 for a zone with no target.</summary>
    public double RoughLapTime() => _stops.Length switch
    {
        0 => 0,
        1 when _problem.Options.Stay is { } stay => _part.StayTime(_stops[0], stay),
        1 => _problem.Map.LinksFrom(_sites[_stops[0]])[0].Time,
        _ => new Tours(_part, _problem.Pool.OneThread, _stops).RoughLength(),
    };

    /// <summary>The sites of the loop in turn, on the whole map. An effort below 1 shortens the search.</summary>
    public int[] Find(RandomStream random, double effort, ComputeThreadPool pool)
    {
        if (_stops is [int only])
            return [_sites[only]];
        Tours tours = new(_part, pool, _stops);
        Tour tour = tours.Find(random, (int)(effort * tours.Thorough), pool.Cancellation);
        return [.. tour.Sites.Select(site => _sites[site])];
    }
}
