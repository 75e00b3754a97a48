namespace DdrocSwarm.Patrols;

/// <summary>Dijkstra's method over the cells where the robot fits. It takes time only for those it reaches.</summary>
internal sealed class GridSearch
{
    // 7 / 5 is within 1% of the square root of 2.
    private const int StraightCost = 5;
    private const int DiagonalCost = 7;

    // A step costs up to this many times more as the room shrinks, which keeps paths to the middle of a door.
    private const int MaxPenalty = 4;

    private const int Unreached = int.MaxValue;

    // Below any cost, so that no step improves on a cell where the robot does not fit.
    private const int Blocked = -1;

    private readonly ClearanceMap _clearance;
    private readonly OccupancyGrid _grid;
    private readonly int[] _offsets;
    private readonly int[] _costs;

    // For each cell reached, the index of the step that led to it.
    private readonly byte[] _arrivals;
    private readonly List<int> _reached = [];
    private readonly BucketQueue _open = new(DiagonalCost * MaxPenalty);

    public GridSearch(ClearanceMap clearance)
    {
        _clearance = clearance;
        _grid = clearance.Grid;
        _offsets = Array.ConvertAll(GridStep.All, step => _grid.Neighbour(0, step));
        _arrivals = new byte[_grid.Cells.Length];
        _costs = new int[_grid.Cells.Length];
        for (int cell = 0; cell < _costs.Length; cell++)
            _costs[cell] = clearance.Fits(cell) ? Unreached : Blocked;
    }

    /// <summary>Forgets the last search, and begins one from the nearest of some cells.</summary>
    public void Begin(IEnumerable<int> starts)
    {
        foreach (int cell in _reached)
            _costs[cell] = Unreached;
        _reached.Clear();
        _open.Clear();
        foreach (int start in starts)
        {
            _costs[start] = 0;
            _reached.Add(start);
            _open.Enqueue(start, 0);
        }
    }

    /// <summary>Gives the next cell in order of cost. Its path is then final.</summary>
    public bool TrySettle(out int cell)
    {
        while (_open.TryDequeue(out cell, out int cost))
        {
            if (cost == _costs[cell])
            {
                Expand(cell, cost);
                return true;
            }
        }
        return false;
    }

    public int CostOf(int cell) => _costs[cell];

    /// <summary>The cell before a reached one on its path. A start is its own.</summary>
    public int Previous(int cell) => _costs[cell] == 0 ? cell : cell - _offsets[_arrivals[cell]];

    /// <summary>The cells from a reached one back to its start.</summary>
    public List<int> PathBack(int cell)
    {
        List<int> path = [cell];
        while (_costs[path[^1]] > 0)
            path.Add(Previous(path[^1]));
        return path;
    }

    private void Expand(int cell, int cost)
    {
        for (byte direction = 0; direction < _offsets.Length; direction++)
        {
            int next = cell + _offsets[direction];
            int known = _costs[next];
            if (known <= cost + StraightCost)
                continue;
            GridStep step = GridStep.All[direction];
            int nextCost = cost + StepCost(step, next);
            if (nextCost >= known || (step.IsDiagonal && !_grid.IsOpen(cell, step)))
                continue;
            if (known == Unreached)
                _reached.Add(next);
            _costs[next] = nextCost;
            _arrivals[next] = direction;
            _open.Enqueue(next, nextCost);
        }
    }

    private int StepCost(GridStep step, int to)
    {
        int cost = step.IsDiagonal ? DiagonalCost : StraightCost;
        int shortfall = _clearance.Preferred - _clearance[to];
        if (shortfall <= 0)
            return cost;
        int margin = _clearance.Preferred - _clearance.Required;
        return cost + cost * (MaxPenalty - 1) * shortfall / margin;
    }
}
