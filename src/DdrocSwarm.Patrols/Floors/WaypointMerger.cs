namespace DdrocSwarm.Patrols;

/// <summary>
/// Contracts edges of a roadmap. A tight path takes several bends round a corner or through a door, where one bend
/// a little further out would do, and every waypoint is one more site to plan for.
/// </summary>
internal sealed class WaypointMerger
{
    // A way through the two nodes may grow by this share and this length, which is about what a sharper turn adds.
    private const double DetourShare = 0.06;
    private const double DetourMetres = 0.25;

    // The merged waypoint is sought on a lattice of this many steps to each side of the edge's middle.
    private const int LatticeSteps = 10;
    private const double LeastSearchMetres = 0.75;

    private readonly ClearanceMap _clearance;
    private readonly OccupancyGrid _grid;
    private readonly HashSet<int> _guards;

    // Nodes are known by their cells here. Sorted, so that the result depends on no hash table's order.
    private readonly SortedDictionary<int, SortedSet<int>> _neighbours = [];

    private WaypointMerger(Roadmap roadmap, ClearanceMap clearance)
    {
        _clearance = clearance;
        _grid = clearance.Grid;
        _guards = [.. roadmap.Cells.Take(roadmap.GuardCount)];
        foreach (Roadmap.Edge edge in roadmap.Edges)
            Join(roadmap.Cells[edge.From], roadmap.Cells[edge.To]);
    }

    public static Roadmap Merge(Roadmap roadmap, ClearanceMap clearance)
    {
        WaypointMerger merger = new(roadmap, clearance);
        merger.ContractShortestFirst();
        Roadmap merged = roadmap.With([]);
        foreach ((int from, SortedSet<int> neighbours) in merger._neighbours)
        {
            foreach (int to in neighbours)
                merged.Join(from, to);
        }
        return merged;
    }

    private void ContractShortestFirst()
    {
        SortedSet<(double Length, int From, int To)> open = [];
        foreach (int node in _neighbours.Keys)
            open.UnionWith(EdgesAt(node));
        while (open.Count > 0)
        {
            (_, int from, int to) = open.Min;
            open.Remove(open.Min);
            bool stillExists = _neighbours.TryGetValue(from, out SortedSet<int>? neighbours) && neighbours.Contains(to);
            if (stillExists && FindMeeting(from, to) is int meeting)
            {
                Contract(from, to, meeting);
                open.UnionWith(EdgesAt(meeting));
            }
        }
    }

    private IEnumerable<(double Length, int From, int To)> EdgesAt(int node) =>
        _neighbours[node].Select(other => (_grid.Distance(node, other), Math.Min(node, other), Math.Max(node, other)));

    // The cell that can stand for both ends of an edge with the shortest lines, if there is one.
    private int? FindMeeting(int from, int to)
    {
        if (_guards.Contains(from) && _guards.Contains(to))
            return null;
        List<Spoke> spokes = [.. Spokes(from, to), .. Spokes(to, from)];
        double[,] limits = DetourLimits(spokes);
        double[] lengths = new double[spokes.Count];
        int? best = null;
        double shortest = double.PositiveInfinity;
        foreach (int cell in Candidates(from, to))
        {
            for (int spoke = 0; spoke < lengths.Length; spoke++)
                lengths[spoke] = _grid.Distance(cell, spokes[spoke].End);
            double total = lengths.Sum();
            if (total < shortest && AreWithin(lengths, limits) && AreClear(cell, spokes))
            {
                best = cell;
                shortest = total;
            }
        }
        return best;
    }

    // A guard is a spoke of its own, so that trips that end there are held to the limit too.
    private IEnumerable<Spoke> Spokes(int hub, int otherHub)
    {
        int edgeRoom = _clearance.LeastAlong(hub, otherHub);
        bool isGuard = _guards.Contains(hub);
        if (isGuard)
            yield return new Spoke(hub, hub, edgeRoom);
        foreach (int end in _neighbours[hub].Where(end => end != otherHub))
            yield return new Spoke(hub, end, Math.Min(edgeRoom, _clearance.LeastAlong(hub, end)));
    }

    private double[,] DetourLimits(List<Spoke> spokes)
    {
        double[,] limits = new double[spokes.Count, spokes.Count];
        foreach ((int first, Spoke entry) in spokes.Index())
        {
            foreach ((int second, Spoke exit) in spokes.Index())
            {
                double length = _grid.Distance(entry.End, entry.Hub)
                    + _grid.Distance(entry.Hub, exit.Hub)
                    + _grid.Distance(exit.Hub, exit.End);
                limits[first, second] = (1 + DetourShare) * length + DetourMetres / _grid.Frame.Resolution;
            }
        }
        return limits;
    }

    // A guard stays where it is.
    private List<int> Candidates(int from, int to)
    {
        if (_guards.Contains(from) || _guards.Contains(to))
            return [_guards.Contains(from) ? from : to];
        double reach = Math.Max(_grid.Distance(from, to), LeastSearchMetres / _grid.Frame.Resolution);
        int spacing = (int)Math.Ceiling(reach / LatticeSteps);
        int middle = _grid.CellAt(
            (_grid.ColumnOf(from) + _grid.ColumnOf(to)) / 2, (_grid.RowOf(from) + _grid.RowOf(to)) / 2);
        List<int> cells = [from, to];
        for (int up = -LatticeSteps; up <= LatticeSteps; up++)
        {
            for (int across = -LatticeSteps; across <= LatticeSteps; across++)
            {
                if (_grid.Shifted(middle, new GridStep(across, up), spacing) is int cell && _clearance.Fits(cell))
                    cells.Add(cell);
            }
        }
        return cells;
    }

    private static bool AreWithin(double[] lengths, double[,] limits)
    {
        for (int first = 0; first < lengths.Length; first++)
        {
            for (int second = 0; second < first; second++)
            {
                if (lengths[first] + lengths[second] > limits[first, second])
                    return false;
            }
        }
        return true;
    }

    private bool AreClear(int cell, List<Spoke> spokes)
    {
        foreach (Spoke spoke in spokes)
        {
            if (!_clearance.IsClear(cell, spoke.End, spoke.Clearance))
                return false;
        }
        return true;
    }

    private void Contract(int from, int to, int meeting)
    {
        int[] ends = [.. _neighbours[from].Union(_neighbours[to]).Except([from, to])];
        _neighbours.Remove(from);
        _neighbours.Remove(to);
        _neighbours.TryAdd(meeting, []);
        foreach (int end in ends)
            _neighbours[end].ExceptWith([from, to]);
        foreach (int end in ends.Where(end => end != meeting))
            Join(meeting, end);
    }

    private void Join(int from, int to)
    {
        _neighbours.TryAdd(from, []);
        _neighbours.TryAdd(to, []);
        _neighbours[from].Add(to);
        _neighbours[to].Add(from);
    }

    /// <summary>A line from an end of the contracted edge to another node, and the clearance it must keep.</summary>
    private readonly record struct Spoke(int Hub, int End, int Clearance);
}
