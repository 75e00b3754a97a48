namespace DdrocSwarm.Patrols;

/// <summary>Turns a path of neighbouring cells into a few straight lines that have no less room than it had.</summary>
internal sealed class PathSmoother(ClearanceMap clearance)
{
    // The first and longest move of a bend, in cells. It is halved down to one.
    private const int LongestMove = 16;

    // Moving a bend frees its neighbours to move, but little is gained after the second pass.
    private const int Passes = 2;

    // Far ends of a line are tried only this finely, since its bend is moved afterwards anyway.
    private const int EndsTriedPerLength = 24;

    /// <summary>The ends of the path, and the bends between them.</summary>
    public List<int> Smooth(List<int> path)
    {
        List<int> corners = [path[0]];
        List<int> rooms = [];
        for (int from = 0; from < path.Count - 1;)
        {
            (from, int room) = FarthestInLine(path, from);
            corners.Add(path[from]);
            rooms.Add(room);
        }
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int bend = 1; bend < corners.Count - 1; bend++)
            {
                Tether before = new(corners[bend - 1], rooms[bend - 1]);
                Tether after = new(corners[bend + 1], rooms[bend]);
                corners[bend] = Tighten(corners[bend], [before, after]);
            }
        }
        return corners;
    }

    // Moves a bend to where its lines are shortest in sum, by pattern search, keeping them clear.
    private int Tighten(int bend, ReadOnlySpan<Tether> tethers)
    {
        int distance = LongestMove;
        while (distance > 0)
        {
            int moved = BestMove(bend, distance, tethers);
            if (moved == bend)
                distance /= 2;
            bend = moved;
        }
        return bend;
    }

    private (int Index, int Room) FarthestInLine(List<int> path, int from)
    {
        int[] leastRoom = new int[path.Count];
        leastRoom[from] = clearance.Capped(path[from]);
        for (int index = from + 1; index < path.Count; index++)
            leastRoom[index] = Math.Min(leastRoom[index - 1], clearance[path[index]]);

        // The line to the next cell is always clear.
        int to = path.Count - 1;
        while (!clearance.IsClear(path[from], path[to], leastRoom[to]))
            to -= 1 + (to - from) / EndsTriedPerLength;
        return (to, leastRoom[to]);
    }

    private int BestMove(int bend, int distance, ReadOnlySpan<Tether> tethers)
    {
        int best = bend;
        double shortest = Length(bend, tethers);
        foreach (GridStep step in GridStep.All)
        {
            if (clearance.Grid.Shifted(bend, step, distance) is not int cell)
                continue;
            double length = Length(cell, tethers);
            if (length < shortest && IsClear(cell, tethers))
            {
                best = cell;
                shortest = length;
            }
        }
        return best;
    }

    private double Length(int bend, ReadOnlySpan<Tether> tethers)
    {
        double length = 0;
        foreach (Tether tether in tethers)
            length += clearance.Grid.Distance(bend, tether.Cell);
        return length;
    }

    private bool IsClear(int bend, ReadOnlySpan<Tether> tethers)
    {
        foreach (Tether tether in tethers)
        {
            if (!clearance.IsClear(bend, tether.Cell, tether.Clearance))
                return false;
        }
        return true;
    }

    /// <summary>A cell that a bend has a line to, and the clearance that the line must keep.</summary>
    private readonly record struct Tether(int Cell, int Clearance);
}
