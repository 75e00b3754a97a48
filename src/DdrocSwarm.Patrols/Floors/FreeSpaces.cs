namespace DdrocSwarm.Patrols;

/// <summary>The connected components of the cells where the robot fits. It cannot drive from one to another.</summary>
internal sealed class FreeSpaces
{
    private readonly ClearanceMap _clearance;
    private readonly List<Space> _spaces = [];

    // One more than the index of the cell's space, so that 0 is none.
    private readonly int[] _labels;

    public FreeSpaces(ClearanceMap clearance)
    {
        _clearance = clearance;
        _labels = new int[clearance.Grid.Cells.Length];
        Queue<int> open = new();
        for (int cell = 0; cell < _labels.Length; cell++)
        {
            if (_labels[cell] == 0 && clearance.Fits(cell))
                _spaces.Add(Fill(cell, open));
        }
    }

    public IReadOnlyList<Space> All => _spaces;

    public Space? At(int cell) => _labels[cell] == 0 ? null : _spaces[_labels[cell] - 1];

    /// <summary>For each cell of the grid, whether it is in the space.</summary>
    public bool[] CellsOf(Space space)
    {
        int label = _labels[space.Centre];
        return Array.ConvertAll(_labels, own => own == label);
    }

    /// <summary>The first space that free cells lead to from a free cell, within a distance in cells.</summary>
    public Space? Near(int start, double distance)
    {
        OccupancyGrid grid = _clearance.Grid;
        HashSet<int> reached = [start];
        Queue<int> open = new([start]);
        while (open.TryDequeue(out int cell))
        {
            if (At(cell) is { } space)
                return space;
            foreach (GridStep step in GridStep.All)
            {
                int next = grid.Neighbour(cell, step);
                if (grid.IsOpen(cell, step) && grid.Distance(start, next) <= distance && reached.Add(next))
                    open.Enqueue(next);
            }
        }
        return null;
    }

    private Space Fill(int first, Queue<int> open)
    {
        int label = _spaces.Count + 1;
        int count = 0;
        int centre = first;
        _labels[first] = label;
        open.Enqueue(first);
        while (open.TryDequeue(out int cell))
        {
            count++;
            if (_clearance[cell] > _clearance[centre])
                centre = cell;
            foreach (GridStep step in GridStep.All)
            {
                int next = _clearance.Grid.Neighbour(cell, step);
                if (_labels[next] == 0 && _clearance.CanStep(cell, step))
                {
                    _labels[next] = label;
                    open.Enqueue(next);
                }
            }
        }
        return new Space(count, centre);
    }

    /// <param name="CellCount">How many cells it has.</param>
    /// <param name="Centre">Its cell that is farthest from any obstacle.</param>
    internal sealed record Space(int CellCount, int Centre);
}
