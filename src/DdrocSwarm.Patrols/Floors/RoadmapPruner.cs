namespace DdrocSwarm.Patrols;

/// <summary>
/// Makes a spanner of a roadmap: it removes waypoints, and then edges, for as long as each of some trips stays within
/// a factor of its first length.
/// </summary>
internal sealed class RoadmapPruner
{
    private readonly Roadmap _roadmap;
    private readonly IReadOnlyList<Trip> _trips;
    private readonly double _maxStretch;
    private readonly RoadmapSearch _search;

    // The edges of each trip's present route, and the trips on each edge.
    private readonly List<int>[] _routes;
    private readonly List<int>[] _tripsOn;

    private RoadmapPruner(Roadmap roadmap, IReadOnlyList<Trip> trips, double maxStretch)
    {
        _roadmap = roadmap;
        _trips = trips;
        _maxStretch = maxStretch;
        _search = new RoadmapSearch(roadmap);
        _routes = [.. trips.Select(trip => new List<int>())];
        _tripsOn = [.. roadmap.Edges.Select(edge => new List<int>())];
        for (int trip = 0; trip < trips.Count; trip++)
            Assign(trip, trips[trip].Route);
    }

    public static Roadmap Prune(Roadmap roadmap, IReadOnlyList<Trip> trips, double maxStretch)
    {
        RoadmapPruner pruner = new(roadmap, trips, maxStretch);
        IEnumerable<int> waypoints = Enumerable.Range(0, roadmap.Cells.Count).Skip(roadmap.GuardCount);
        int[] leastUsedFirst = [.. waypoints.OrderBy(pruner.TripsThrough)];
        foreach (int waypoint in leastUsedFirst)
            pruner.TryClose(roadmap.EdgesAt(waypoint));

        IEnumerable<int> edges = Enumerable.Range(0, roadmap.Edges.Count);
        foreach (int edge in edges.OrderByDescending(edge => roadmap.Edges[edge].Length))
            pruner.TryClose([edge]);
        return roadmap.With(roadmap.Edges.Where((_, edge) => pruner._tripsOn[edge].Count > 0));
    }

    private int TripsThrough(int node) => _roadmap.EdgesAt(node).Sum(edge => _tripsOn[edge].Count);

    // Closes the edges if every trip on them has another route that is short enough.
    private void TryClose(List<int> edges)
    {
        List<int> closing = edges.FindAll(edge => !_search.Closed[edge]);
        SetClosed(closing, true);
        List<(int Trip, List<int> Route)> detours = [];
        foreach (int index in closing.SelectMany(edge => _tripsOn[edge]).Distinct())
        {
            Trip trip = _trips[index];
            if (_search.Path(trip.From, trip.To, _maxStretch * trip.Length) is not { } route)
            {
                SetClosed(closing, false);
                return;
            }
            detours.Add((index, route));
        }
        foreach ((int trip, List<int> route) in detours)
            Assign(trip, route);
    }

    private void SetClosed(List<int> edges, bool isClosed)
    {
        foreach (int edge in edges)
            _search.Closed[edge] = isClosed;
    }

    private void Assign(int trip, List<int> route)
    {
        foreach (int edge in _routes[trip])
            _tripsOn[edge].Remove(trip);
        _routes[trip] = route;
        foreach (int edge in route)
            _tripsOn[edge].Add(trip);
    }

    /// <summary>Two guards, with the edges and the length of the shortest route between them before pruning.</summary>
    internal sealed record Trip(int From, int To, List<int> Route, double Length);
}
