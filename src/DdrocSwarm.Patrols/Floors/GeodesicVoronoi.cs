namespace DdrocSwarm.Patrols;

/// <summary>
/// Divides the reachable floor among the guards by driving distance. The paths between guards whose regions touch
/// join all guards, and go round every obstacle that three or more regions surround.
/// </summary>
internal sealed class GeodesicVoronoi
{
    private const int NoRegion = -1;

    private readonly int[] _regions;

    public GeodesicVoronoi(ClearanceMap clearance, GridSearch search, IReadOnlyList<int> guards)
    {
        _regions = new int[clearance.Grid.Cells.Length];
        Array.Fill(_regions, NoRegion);
        foreach ((int region, int guard) in guards.Index())
            _regions[guard] = region;
        search.Begin(guards);
        while (search.TrySettle(out int cell))
        {
            _regions[cell] = _regions[search.Previous(cell)];
            CellCount++;
        }

        foreach (Crossing crossing in BestCrossings(clearance, search))
        {
            List<int> path = search.PathBack(crossing.From);
            path.Reverse();
            path.AddRange(search.PathBack(crossing.To));
            Paths.Add(path);
        }
    }

    /// <summary>The number of cells in all regions.</summary>
    public int CellCount { get; }

    /// <summary>For each two regions that touch, the cells of the best path from one's guard to the other's.</summary>
    public List<List<int>> Paths { get; } = [];

    /// <summary>The index of the guard that is nearest to a reachable cell.</summary>
    public int RegionOf(int cell) => _regions[cell];

    private List<Crossing> BestCrossings(ClearanceMap clearance, GridSearch search)
    {
        OrderedDictionary<(int, int), Crossing> best = [];
        for (int cell = 0; cell < _regions.Length; cell++)
        {
            if (_regions[cell] == NoRegion)
                continue;
            foreach (GridStep step in GridStep.All)
            {
                int next = clearance.Grid.Neighbour(cell, step);
                if (_regions[next] <= _regions[cell] || !clearance.CanStep(cell, step))
                    continue;
                long cost = (long)search.CostOf(cell) + search.CostOf(next);
                (int, int) pair = (_regions[cell], _regions[next]);
                if (!best.TryGetValue(pair, out Crossing known) || cost < known.Cost)
                    best[pair] = new Crossing(cell, next, cost);
            }
        }
        return [.. best.Values];
    }

    /// <summary>A step from one region into another, with the cost from its ends to their guards.</summary>
    private readonly record struct Crossing(int From, int To, long Cost);
}
