namespace DdrocSwarm.Patrols.Tests;

/// <summary>The geometry of a floor plan straight from its definitions, in cells.</summary>
internal static class SlowGeometry
{
    /// <summary>The cells whose squares the line between two centres enters, or with touching, meets at all.</summary>
    public static IEnumerable<int> CellsOnLine(OccupancyGrid grid, int from, int to, bool touching)
    {
        int across = grid.ColumnOf(to) - grid.ColumnOf(from);
        int up = grid.RowOf(to) - grid.RowOf(from);
        int reach = Math.Abs(across) + Math.Abs(up) + (touching || from == to ? 1 : 0);
        for (int y = Math.Min(0, up); y <= Math.Max(0, up); y++)
        {
            for (int x = Math.Min(0, across); x <= Math.Max(0, across); x++)
            {
                // The line passes the square if the square's corners are not all on one side of it.
                if (2 * Math.Abs(x * up - y * across) < reach)
                    yield return from + y * grid.Stride + x;
            }
        }
    }

    public static bool Sees(OccupancyGrid grid, int eye, int cell, double range) =>
        grid.Distance(eye, cell) < range && CellsOnLine(grid, eye, cell, touching: true).All(grid.IsFree);

    /// <summary>The distance from a cell to the nearest one that is not free, up to a limit.</summary>
    public static double Clearance(OccupancyGrid grid, int cell, int limit)
    {
        double least = limit;
        for (int up = -limit; up <= limit; up++)
        {
            for (int across = -limit; across <= limit; across++)
            {
                if (grid.Shifted(cell, new GridStep(across, up), 1) is not int other || !grid.IsFree(other))
                    least = Math.Min(least, Math.Sqrt(across * across + up * up));
            }
        }
        return least;
    }

    /// <summary>The shortest free paths from a cell, to within 3%, by steps in sixteen directions.</summary>
    public static double[] FreePaths(OccupancyGrid grid, bool[] fits, int start)
    {
        int[] offsets = [-2, -1, 0, 1, 2];
        GridStep[] steps = [.. offsets.SelectMany(across => offsets.Select(up => new GridStep(across, up)))];
        return Dijkstra(fits.Length, start, cell => steps
            .Select(step => grid.Neighbour(cell, step))
            .Where(next => fits[next])
            .Select(next => (next, grid.Distance(cell, next))));
    }

    public static double[] Routes(Roadmap roadmap, int start) => Dijkstra(roadmap.Cells.Count, start, node =>
        roadmap.Edges
            .Where(edge => edge.From == node || edge.To == node)
            .Select(edge => (edge.Other(node), edge.Length)));

    private static double[] Dijkstra(int count, int start, Func<int, IEnumerable<(int Next, double Length)>> steps)
    {
        double[] distances = [.. Enumerable.Repeat(double.PositiveInfinity, count)];
        PriorityQueue<int, double> open = new([(start, 0)]);
        distances[start] = 0;
        while (open.TryDequeue(out int node, out double distance))
        {
            if (distance > distances[node])
                continue;
            foreach ((int next, double length) in steps(node))
            {
                if (distance + length >= distances[next])
                    continue;
                distances[next] = distance + length;
                open.Enqueue(next, distances[next]);
            }
        }
        return distances;
    }
}
