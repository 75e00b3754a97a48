namespace DdrocSwarm.Patrols;

/// <summary>Makes sites and links from the free space of a floor plan. The same input gives the same result.</summary>
internal static class FloorSurveyor
{
    // More sites than this take minutes to place, and far longer to plan for.
    private const int MaxGuards = 20_000;

    // A robot's dock is against a wall, so a start may be this much further from where the robot fits than its radius.
    private const double StartSlackMetres = 0.5;

    public static FloorSurvey Survey(
        OccupancyGrid grid, FloorOptions options, ICollection<string> notes, IProgress<PlanProgress>? progress = null)
    {
        options.Validate();
        ProgressCounter measuring = new(progress, "measuring the floor", total: 2);
        ClearanceMap clearance = new(grid, options.RobotRadius);
        measuring.Add();
        FreeSpaces spaces = new(clearance);
        FreeSpaces.Space patrolled = ChooseSpace(clearance, spaces, options);
        bool[] reachable = spaces.CellsOf(patrolled);
        double rangeCells = options.Range / grid.Frame.Resolution;
        RequireFewGuards(patrolled, rangeCells, options);

        List<int> guards = GuardPlacement.Choose(clearance, reachable, rangeCells, progress);
        bool needsSecond = guards.Count == 1;
        if (needsSecond)
            guards.Add(FarthestFrom(guards[0], clearance, reachable));
        guards = InReadingOrder(guards, grid, rangeCells);

        int[] keepers = NearestInSight(guards, grid, rangeCells);
        int[] cellCounts = new int[guards.Count];
        bool[] unseen = new bool[reachable.Length];
        bool[] cutOff = new bool[reachable.Length];
        for (int cell = 0; cell < reachable.Length; cell++)
        {
            if (!reachable[cell])
                cutOff[cell] = clearance.Fits(cell);
            else if (keepers[cell] < 0)
                unseen[cell] = true;
            else
                cellCounts[keepers[cell]]++;
        }
        double[] areas = Array.ConvertAll(cellCounts, count => count * grid.CellArea);
        Roadmap roadmap = RoadmapBuilder.Build(clearance, guards, progress);
        FloorSurvey survey = new(roadmap, areas, reachable, unseen, cutOff);

        FloorNotes.NoteSight(survey, options, notes);
        if (needsSecond)
            notes.Add("One site would see the whole floor. A second was added, as a patrol needs two.");
        FloorNotes.NoteOtherSpaces(clearance, spaces, reachable, notes);
        if (options.Start is null)
            FloorNotes.NoteOutdoors(clearance, spaces, reachable, notes);
        return survey;
    }

    private static FreeSpaces.Space ChooseSpace(ClearanceMap clearance, FreeSpaces spaces, FloorOptions options)
    {
        if (clearance.Greatest == 0)
            throw new InputException("The floor plan has no free cell.", "Check 'negate', 'mode' and 'free_thresh'.");
        FreeSpaces.Space? space = options.Start is { } start && spaces.All.Count > 0
            ? SpaceAt(start, clearance.Grid, spaces, options.RobotRadius)
            : spaces.All.MaxBy(candidate => candidate.CellCount);
        if (space is { CellCount: > 1 })
            return space;
        double mostRoom = clearance.ToMetres(space is null ? clearance.Greatest : clearance[space.Centre]);
        throw new InputException(
            Text.Of($"A robot of radius {options.RobotRadius} m has no room to move: ")
                + Text.Of($"no place is more than {mostRoom:0.###} m from an obstacle."),
            "Use a smaller --robot-radius, or check 'resolution' and 'negate'.");
    }

    private static FreeSpaces.Space SpaceAt(Position start, OccupancyGrid grid, FreeSpaces spaces, double robotRadius)
    {
        string subject = Text.Of($"The start {start.X},{start.Y}");
        string example = FloorNotes.Point(grid, spaces.All.MaxBy(space => space.CellCount)!.Centre);
        string remedy = $"Give a point on open floor, in metres in the map's frame, such as {example}.";
        if (grid.CellAt(start) is not int cell)
            throw new InputException($"{subject} is outside the floor plan.", remedy);
        if (!grid.IsFree(cell))
            throw new InputException($"{subject} is on a wall, in unknown space or in a keep-out zone.", remedy);
        return spaces.Near(cell, (robotRadius + StartSlackMetres) / grid.Frame.Resolution)
            ?? throw new InputException($"{subject} is in a place too narrow for the robot.", remedy);
    }

    private static void RequireFewGuards(FreeSpaces.Space patrolled, double rangeCells, FloorOptions options)
    {
        if (rangeCells <= 1)
        {
            throw new InputException(
                Text.Of($"The range of {options.Range} m does not reach past one pixel of the floor plan."),
                "Use a longer --range, or check 'resolution'.");
        }
        double fewest = patrolled.CellCount / (Math.PI * rangeCells * rangeCells);
        if (fewest > MaxGuards)
        {
            throw new InputException(
                Text.Of($"At a range of {options.Range} m the floor needs over {MaxGuards:N0} sites."),
                "Use a longer --range, or check 'resolution'.");
        }
    }

    private static int FarthestFrom(int guard, ClearanceMap clearance, bool[] reachable) =>
        Enumerable.Range(0, reachable.Length)
            .Where(cell => reachable[cell] && cell != guard)
            .MaxBy(cell => (clearance.Capped(cell), clearance.Grid.Distance(guard, cell)));

    // From the top in bands as high as the range, and from the left within a band, so a name is easy to find.
    private static List<int> InReadingOrder(List<int> guards, OccupancyGrid grid, double rangeCells) =>
        [.. guards.OrderBy(cell => ((int)((grid.Height - grid.RowOf(cell)) / rangeCells), grid.ColumnOf(cell), cell))];

    // For each cell, the index of the nearest guard that sees it, or -1.
    private static int[] NearestInSight(List<int> guards, OccupancyGrid grid, double rangeCells)
    {
        FieldOfView view = new(grid, rangeCells);
        int[] nearest = new int[grid.Cells.Length];
        Array.Fill(nearest, -1);
        foreach ((int index, int guard) in guards.Index())
        {
            foreach (CellRun run in view.From(guard))
            {
                for (int cell = run.First; cell < run.End; cell++)
                {
                    if (nearest[cell] < 0 || grid.Distance(cell, guard) < grid.Distance(cell, guards[nearest[cell]]))
                        nearest[cell] = index;
                }
            }
        }
        return nearest;
    }
}
