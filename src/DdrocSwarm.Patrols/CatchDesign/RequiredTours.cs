using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Finds closed walks through the sites that must be visited, passing waypoints only on the way.</summary>
internal sealed class RequiredTours
{
    private readonly SiteMap _map;
    private readonly int[] _required;
    private readonly Tours _tours;
    private readonly ComputeThreadPool _pool;

    /// <summary>The required sites must all reach each other. The waypoints need not.</summary>
    public RequiredTours(SiteMap map, int[] required, ComputeThreadPool pool)
    {
        _map = map;
        _required = required;
        _pool = pool;
        _tours = new Tours(required.Length == map.Count ? map : Trips(), pool);
    }

    /// <summary>A tour found with a share of the thorough search.</summary>
    public Tour Find(RandomStream random, double effort)
    {
        Tour tour = _tours.Find(random, (int)(effort * _tours.Thorough), _pool.Cancellation);
        if (tour.Map == _map)
            return tour;
        int[] stops = [.. tour.Sites.Select(stop => _required[stop])];
        return new Tour(_map, [.. stops.Zip([.. stops[1..], stops[0]], Trip).SelectMany(trip => trip)]);
    }

    /// <summary>
    /// A walk over the same sites that is no worse under the ball, and may pass busy ones more often.
    /// </summary>
    public Tour FavouringBusySites(Tour tour, Ball ball, long seed, double effort)
    {
        int[] sites = [.. tour.Sites.Distinct().Order()];
        Tour own = new(_map.Part(sites), [.. tour.Sites.Select(site => Array.BinarySearch(sites, site))]);
        Tour improved = WalkSearch.Improve(own, ball.Select(sites, [.. sites.Select(_ => true)]), seed, effort, _pool);
        return new Tour(_map, [.. improved.Sites.Select(site => sites[site])]);
    }

    private List<int> Trip(int from, int to) => ShortestPaths.From(_map, from, to).To(to);

    // The required sites alone, each linked to every other by the quickest trip.
    private SiteMap Trips()
    {
        List<Link> links = [];
        foreach ((int from, int site) in _required.Index())
        {
            double[] times = ShortestPaths.From(_map, site).Times;
            links.AddRange(_required.Select((other, to) => new Link(from, to, times[other])));
        }
        return SiteMap.FromLinks(_required.Select(site => _map.Sites[site]), links, Clock.Seconds);
    }
}
