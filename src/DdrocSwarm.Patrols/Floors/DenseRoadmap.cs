namespace DdrocSwarm.Patrols;

/// <summary>A roadmap with many edges, whose routes between guards are close to the shortest free paths.</summary>
internal sealed class DenseRoadmap
{
    // The grid is searched from each guard to its nearest others. Each of those costs about one pass over the floor,
    // so a small floor gets all its trips checked, and a large one only the short ones.
    private const int SearchedCellsBudget = 20_000_000;
    private const int MostSearchedGuards = 48;
    private const int FewestSearchedGuards = 4;

    // A trip gets a path of its own if its route on the roadmap is this much longer.
    private const double ToleratedStretch = 1.05;

    // A noisy floor has very many bends, so each node tries lines to only this many.
    private const int ShortcutsTried = 48;

    // The progress report counts each guard for its region, its shortcuts and its direct paths.
    private const int PassesOverGuards = 3;

    private readonly ProgressCounter _searched;
    private readonly ClearanceMap _clearance;
    private readonly OccupancyGrid _grid;
    private readonly GridSearch _search;
    private readonly PathSmoother _smoother;
    private readonly GeodesicVoronoi _voronoi;

    public DenseRoadmap(ClearanceMap clearance, IReadOnlyList<int> guards, IProgress<PlanProgress>? progress)
    {
        _searched = new ProgressCounter(progress, "finding paths between sites", PassesOverGuards * guards.Count);
        _clearance = clearance;
        _grid = clearance.Grid;
        _search = new GridSearch(clearance);
        _smoother = new PathSmoother(clearance);
        _voronoi = new GeodesicVoronoi(clearance, _search, guards);
        _searched.Add(guards.Count);
        Roadmap = new Roadmap(_grid, guards);
        Neighbours = [.. guards.Select(guard => new List<int>())];
        JoinNeighbours();
        AddShortcuts(firstNode: 0);
        int nodesBefore = Roadmap.Cells.Count;
        AddDirectPaths();
        AddShortcuts(nodesBefore);
    }

    public Roadmap Roadmap { get; }

    /// <summary>For each guard, those whose Voronoi regions touch its own.</summary>
    public List<int>[] Neighbours { get; }

    private void JoinNeighbours()
    {
        foreach (List<int> path in _voronoi.Paths)
        {
            int from = _voronoi.RegionOf(path[0]);
            int to = _voronoi.RegionOf(path[^1]);
            Neighbours[from].Add(to);
            Neighbours[to].Add(from);
            JoinAll(_smoother.Smooth(path));
        }
    }

    // Joins nodes to the guards and the nearest waypoints at most two regions away, where the line is clear.
    private void AddShortcuts(int firstNode)
    {
        ILookup<int, int> waypointsIn = Roadmap.Cells.Skip(Roadmap.GuardCount).ToLookup(_voronoi.RegionOf);
        foreach (IGrouping<int, int> region in Roadmap.Cells.Skip(firstNode).ToLookup(_voronoi.RegionOf))
        {
            if (firstNode == 0)
                _searched.Add();
            List<int> neighbours = Neighbours[region.Key];
            int[] nearRegions = [.. neighbours.Union(neighbours.SelectMany(neighbour => Neighbours[neighbour]))];
            int[] guards = Array.ConvertAll(nearRegions, near => Roadmap.Cells[near]);
            int[] waypoints = [.. nearRegions.SelectMany(near => waypointsIn[near])];
            foreach (int from in region)
            {
                IEnumerable<int> nearest = waypoints.OrderBy(to => _grid.Distance(from, to)).Take(ShortcutsTried);
                foreach (int to in guards.Concat(nearest))
                {
                    if (_clearance.IsClear(from, to, Math.Min(_clearance.Capped(from), _clearance[to])))
                        Roadmap.Join(from, to);
                }
            }
        }
    }

    // The paths between neighbours all lead through guards, and a guard may stand far off the way between two others.
    private void AddDirectPaths()
    {
        int count = Math.Clamp(SearchedCellsBudget / _voronoi.CellCount, FewestSearchedGuards, MostSearchedGuards);
        for (int guard = 0; guard < Roadmap.GuardCount; guard++)
        {
            _searched.Add();
            int start = Roadmap.Cells[guard];
            Dictionary<int, double> doubtful = DoubtfulTrips(guard, count);
            _search.Begin([start]);
            while (doubtful.Count > 0 && _search.TrySettle(out int cell))
            {
                if (cell == Roadmap.Cells[_voronoi.RegionOf(cell)] && doubtful.Remove(cell, out double routeLength))
                    AddIfShorter(_search.PathBack(cell), routeLength);
            }
        }
    }

    // The cells of the nearest guards to which the route is far from straight, with the length of each route.
    private Dictionary<int, double> DoubtfulTrips(int guard, int count)
    {
        Dictionary<int, double> trips = [];
        foreach ((int other, double length) in new RoadmapSearch(Roadmap).GuardsByDistance(guard).Take(count))
        {
            if (length > ToleratedStretch * _grid.Distance(Roadmap.Cells[guard], Roadmap.Cells[other]))
                trips.Add(Roadmap.Cells[other], length);
        }
        return trips;
    }

    private void AddIfShorter(List<int> path, double routeLength)
    {
        // Smoothing is slow, and takes only a few percent off a path's length.
        if (Length(path) >= routeLength)
            return;
        List<int> corners = _smoother.Smooth(path);
        if (ToleratedStretch * Length(corners) < routeLength)
            JoinAll(corners);
    }

    private double Length(List<int> cells) => cells.Zip(cells.Skip(1), _grid.Distance).Sum();

    private void JoinAll(List<int> corners)
    {
        for (int corner = 1; corner < corners.Count; corner++)
            Roadmap.Join(corners[corner - 1], corners[corner]);
    }
}
