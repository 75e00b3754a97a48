namespace DdrocSwarm.Patrols;

/// <summary>Finds the doors that are too narrow, by a widest-path search from the reachable floor.</summary>
internal static class Bottlenecks
{
    /// <summary>
    /// For each other space that free cells lead to, the narrowest cell on the widest way there.
    /// A robot that fits that cell could enter the space, and no larger one could.
    /// </summary>
    public static Dictionary<FreeSpaces.Space, int> Find(ClearanceMap clearance, FreeSpaces spaces, bool[] reachable)
    {
        OccupancyGrid grid = clearance.Grid;
        Dictionary<FreeSpaces.Space, int> doors = [];

        // Cell 0 is on the border, so 0 can stand for a cell that the search has not met.
        int[] narrowest = new int[reachable.Length];
        BucketQueue open = new(clearance.Required);
        for (int cell = 0; cell < reachable.Length; cell++)
        {
            if (reachable[cell] && IsOnEdge(grid, reachable, cell))
            {
                narrowest[cell] = cell;
                open.Enqueue(cell, 0);
            }
        }

        while (open.TryDequeue(out int cell, out _))
        {
            if (spaces.At(cell) is { } space && space.Centre == cell && !reachable[cell])
                doors[space] = narrowest[cell];
            foreach (GridStep step in GridStep.All)
            {
                int next = grid.Neighbour(cell, step);
                if (narrowest[next] != 0 || reachable[next] || !grid.IsOpen(cell, step))
                    continue;
                narrowest[next] = clearance[next] < clearance[narrowest[cell]] ? next : narrowest[cell];
                int shortfall = Math.Max(0, clearance.Required - clearance[narrowest[next]]);
                open.Enqueue(next, shortfall);
            }
        }
        return doors;
    }

    private static bool IsOnEdge(OccupancyGrid grid, bool[] reachable, int cell)
    {
        foreach (GridStep step in GridStep.All)
        {
            if (!reachable[grid.Neighbour(cell, step)])
                return true;
        }
        return false;
    }
}
