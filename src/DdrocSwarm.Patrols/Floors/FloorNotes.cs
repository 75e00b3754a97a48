namespace DdrocSwarm.Patrols;

/// <summary>Tells the user what the sites of a floor plan do not see, and where the robot cannot go.</summary>
internal static class FloorNotes
{
    // Smaller spaces are gaps in furniture and noise of the scan. They are drawn, but not named.
    private const double LeastNamedArea = 0.5;
    private const int MostNamedDoors = 5;

    // A space that runs along this share of the image's edge is not held in by walls there.
    private const double OutdoorEdgeShare = 0.25;

    /// <summary>A cell's centre as <c>--start</c> takes it.</summary>
    public static string Point(OccupancyGrid grid, int cell)
    {
        Position centre = grid.CentreOf(cell);
        return Text.Of($"{centre.X:0.##},{centre.Y:0.##}");
    }

    public static void NoteSight(FloorSurvey survey, FloorOptions options, ICollection<string> notes)
    {
        OccupancyGrid grid = survey.Grid;
        int floor = survey.Reachable.AsSpan().Count(true);
        int unseen = survey.Unseen.AsSpan().Count(true);
        double seenPercent = Math.Floor(1000.0 * (floor - unseen) / floor) / 10;
        string note = Text.Of($"{survey.Areas.Length:N0} guarded sites see {seenPercent}% of the {Area(grid, floor)} ")
            + Text.Of($"that a robot of radius {options.RobotRadius} m can reach, within {options.Range} m.");
        if (unseen > 0)
        {
            List<int> patch = LargestPatch(grid, survey.Unseen);
            note += $" The largest unseen patch has {Area(grid, patch.Count)}, at {Point(grid, Middle(grid, patch))}.";
        }
        notes.Add(note);
    }

    public static void NoteOtherSpaces(
        ClearanceMap clearance, FreeSpaces spaces, bool[] reachable, ICollection<string> notes)
    {
        OccupancyGrid grid = clearance.Grid;
        List<FreeSpaces.Space> others = OtherSpaces(grid, spaces, reachable);
        if (others.Count == 0)
            return;

        Dictionary<FreeSpaces.Space, int> doors = Bottlenecks.Find(clearance, spaces, reachable);
        IGrouping<int, FreeSpaces.Space>[] byDoor = [.. others.Where(doors.ContainsKey).GroupBy(space => doors[space])];
        foreach (IGrouping<int, FreeSpaces.Space> behind in byDoor.Take(MostNamedDoors))
        {
            double widestRadius = Math.Floor(1000 * clearance.ToMetres(clearance[behind.Key]) + 1e-9) / 1000;
            notes.Add($"The opening at {Point(grid, behind.Key)} is too narrow: "
                + Text.Of($"it lets through a radius of {widestRadius} m. ")
                + $"It cuts off {Area(grid, behind)} around {Point(grid, behind.First().Centre)}.");
        }
        if (byDoor.Length > MostNamedDoors)
        {
            string area = Area(grid, byDoor.Skip(MostNamedDoors).SelectMany(behind => behind));
            int unnamed = byDoor.Length - MostNamedDoors;
            notes.Add(Text.Of($"Another {area} lies behind narrow openings ({unnamed:N0} more)."));
        }

        List<FreeSpaces.Space> walledOff = others.FindAll(space => !doors.ContainsKey(space));
        if (walledOff.Count > 0)
        {
            notes.Add($"No opening leads to another {Area(grid, walledOff)} of free space. To patrol its largest "
                + $"part ({Area(grid, walledOff[0].CellCount)}), use --start {Point(grid, walledOff[0].Centre)}.");
        }
    }

    /// <summary>On a drawn plan the paper around the building is white, and is often the largest space.</summary>
    public static void NoteOutdoors(
        ClearanceMap clearance, FreeSpaces spaces, bool[] reachable, ICollection<string> notes)
    {
        OccupancyGrid grid = clearance.Grid;
        if (OtherSpaces(grid, spaces, reachable) is not [FreeSpaces.Space next, ..])
            return;

        // The outermost cells where the robot fits, if only the image's edge holds it back.
        int inset = (int)Math.Ceiling(Math.Sqrt(clearance.Required)) - 1;
        int alongEdge = 0;
        foreach (int row in (int[])[inset, grid.Height - 1 - inset])
            alongEdge += reachable.AsSpan(grid.CellAt(0, row), grid.Width).Count(true);
        foreach (int column in (int[])[inset, grid.Width - 1 - inset])
            alongEdge += Enumerable.Range(0, grid.Height).Count(row => reachable[grid.CellAt(column, row)]);
        if (alongEdge > OutdoorEdgeShare * 2 * (grid.Width + grid.Height))
        {
            notes.Add("The largest space runs along the edge of the image, so it may be the outside of the building. "
                + $"For the next largest, use --start {Point(grid, next.Centre)}.");
        }
    }

    // The largest first.
    private static List<FreeSpaces.Space> OtherSpaces(OccupancyGrid grid, FreeSpaces spaces, bool[] reachable) =>
    [
        .. spaces.All
            .Where(space => !reachable[space.Centre] && space.CellCount * grid.CellArea >= LeastNamedArea)
            .OrderByDescending(space => space.CellCount),
    ];

    private static List<int> LargestPatch(OccupancyGrid grid, bool[] cells)
    {
        bool[] left = [.. cells];
        List<int> largest = [];
        for (int first = Array.IndexOf(left, true); first >= 0; first = Array.IndexOf(left, true, first))
        {
            List<int> patch = [first];
            left[first] = false;
            for (int index = 0; index < patch.Count; index++)
            {
                foreach (GridStep step in GridStep.All)
                {
                    int next = grid.Neighbour(patch[index], step);
                    if (left[next])
                        patch.Add(next);
                    left[next] = false;
                }
            }
            if (patch.Count > largest.Count)
                largest = patch;
        }
        return largest;
    }

    // The patch's own cell that is nearest to its centroid.
    private static int Middle(OccupancyGrid grid, List<int> patch)
    {
        int centroid = grid.CellAt((int)patch.Average(grid.ColumnOf), (int)patch.Average(grid.RowOf));
        return patch.MinBy(cell => grid.Distance(cell, centroid));
    }

    private static string Area(OccupancyGrid grid, IEnumerable<FreeSpaces.Space> spaces) =>
        Area(grid, spaces.Sum(space => space.CellCount));

    private static string Area(OccupancyGrid grid, int cells)
    {
        double area = cells * grid.CellArea;
        return area < 10 ? Text.Of($"{area:G2} m²") : Text.Of($"{area:N0} m²");
    }
}
