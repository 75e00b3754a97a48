namespace DdrocSwarm.Patrols.Tests;

public class FloorSurveyTests
{
    private const int RadiusCells = 3;

    [Theory]
    [InlineData("offices", 5)]
    [InlineData("rotated", 3)]
    [InlineData("ragged", 5)]
    [InlineData("speckled", 3)]
    [InlineData("cave", 30)]
    public void Sites_see_the_floor_and_links_are_clear_short_and_few(string floor, double range)
    {
        OccupancyGrid grid = TestFloors.Named(floor);
        FloorSurvey survey = FloorSurveyor.Survey(grid, new FloorOptions(Range: range), []);
        Roadmap roadmap = survey.Roadmap;
        int[] guards = [.. roadmap.Cells.Take(roadmap.GuardCount)];
        bool[] fits = [.. Enumerable.Range(0, grid.Cells.Length).Select(cell => Fits(grid, cell))];
        double[][] freePaths = [.. guards.Take(6).Select(guard => SlowGeometry.FreePaths(grid, fits, guard))];

        int[] sample = [.. Enumerable.Range(0, fits.Length).Where(cell => cell % 7 == 0 && survey.Reachable[cell])];
        Assert.All(sample, cell => Assert.True(double.IsFinite(freePaths[0][cell])));
        Assert.InRange(survey.Reachable.Count(cell => cell), 5000, freePaths[0].Count(double.IsFinite));
        Assert.All(sample, cell => Assert.Equal(!IsSeen(cell), survey.Unseen[cell]));
        Assert.InRange(survey.Unseen.Count(cell => cell), 0, 0.01 * survey.Reachable.Count(cell => cell));

        foreach (Roadmap.Edge edge in roadmap.Edges)
        {
            IEnumerable<int> crossed = SlowGeometry.CellsOnLine(grid, At(edge.From), At(edge.To), touching: false);
            Assert.All(crossed, cell => Assert.True(fits[cell]));
        }
        Assert.InRange(freePaths.SelectMany(Stretches).Average(), 0.97, 1.2);
        Assert.InRange(roadmap.Edges.Count, roadmap.Cells.Count - 1, 2 * roadmap.Cells.Count);

        int At(int node) => roadmap.Cells[node];

        bool IsSeen(int cell) => guards
            .OrderBy(guard => grid.Distance(guard, cell))
            .Any(guard => SlowGeometry.Sees(grid, guard, cell, range / TestFloors.Resolution));

        IEnumerable<double> Stretches(double[] shortest, int from) => SlowGeometry.Routes(roadmap, from)
            .Zip(guards, (route, guard) => route / shortest[guard])
            .Where((_, to) => to != from);
    }

    [Fact]
    public void An_open_hall_takes_few_more_sites_than_a_hexagonal_cover_and_no_waypoints()
    {
        FloorSurvey survey = Survey(TestFloors.Of(304, 304, (_, _) => true), new FloorOptions(Range: 3));
        double hexagons = 30 * 30 / (1.5 * Math.Sqrt(3) * 3 * 3);
        Assert.InRange(survey.Roadmap.Cells.Count, 1, 1.15 * hexagons);
        Assert.Equal(survey.Roadmap.GuardCount, survey.Roadmap.Cells.Count);
        Assert.InRange(survey.Areas.Sum(), 0.99 * 900, 900 + 1e-9);
    }

    [Fact]
    public void A_site_weighs_the_floor_to_which_it_is_the_nearest_in_sight()
    {
        OccupancyGrid grid = TestFloors.Of(90, 40, (x, y) => x != 30 || y < 12);
        FloorSurvey survey = Survey(grid, new FloorOptions(Range: 2.5));
        int[] guards = [.. survey.Roadmap.Cells.Take(survey.Roadmap.GuardCount)];
        double[] areas = new double[guards.Length];
        foreach (int cell in Enumerable.Range(0, grid.Cells.Length).Where(cell => Fits(grid, cell)))
        {
            int[] inSight = Array.FindAll(guards, guard => SlowGeometry.Sees(grid, guard, cell, 25));
            if (inSight.Length > 0)
                areas[Array.IndexOf(guards, inSight.MinBy(guard => grid.Distance(guard, cell)))] += 0.01;
        }
        Near.Equal(areas, survey.Areas, 1e-9);
    }

    [Fact]
    public void A_corridor_round_a_block_stays_one_loop()
    {
        OccupancyGrid ring = TestFloors.Of(140, 100, (x, y) => x is < 16 or >= 124 || y is < 16 or >= 84);
        Roadmap roadmap = Survey(ring, new FloorOptions()).Roadmap;
        foreach (Roadmap.Edge edge in roadmap.Edges.Where(edge => edge.Length > 30))
        {
            Roadmap cut = roadmap.With(roadmap.Edges.Where(other => other != edge));
            Assert.All(SlowGeometry.Routes(cut, 0), length => Assert.True(double.IsFinite(length)));
        }
        Assert.InRange(roadmap.Edges.Count - roadmap.Cells.Count, 0, 1);
    }

    [Fact]
    public void The_same_floor_gives_the_same_sites_wherever_its_frame_puts_it()
    {
        GridFrame turned = new(new Position(10, -4), TestFloors.Resolution, Math.PI / 2);
        FloorSurvey plain = Survey(TwoRooms(door: 9), new FloorOptions(Range: 2));
        FloorSurvey moved = Survey(TwoRooms(door: 9, turned), new FloorOptions(Range: 2));
        Assert.Equal(plain.Roadmap.Edges, moved.Roadmap.Edges);
        foreach (int site in Enumerable.Range(0, plain.Roadmap.Cells.Count))
        {
            (double x, double y) = plain.PositionOf(site);
            Near.Equal([10 - y, x - 4], [moved.PositionOf(site).X, moved.PositionOf(site).Y], 1e-9);
        }
    }

    [Fact]
    public void A_narrow_door_is_named_with_the_radius_that_would_pass()
    {
        List<string> notes = [];
        FloorSurveyor.Survey(TwoRooms(door: 3), new FloorOptions(), notes);
        Assert.Single(notes, note => note.StartsWith(
            "The opening at 6.05,2.15 is too narrow: it lets through a radius of 0.2 m.", StringComparison.Ordinal));
        Assert.Contains(true, Survey(TwoRooms(door: 3), new FloorOptions(RobotRadius: 0.201)).CutOff);
        Assert.DoesNotContain(true, Survey(TwoRooms(door: 3), new FloorOptions(RobotRadius: 0.2)).CutOff);
    }

    [Fact]
    public void A_start_by_the_wall_of_a_closed_room_chooses_it_and_a_small_room_gets_two_sites()
    {
        List<string> notes = [];
        FloorSurvey survey = FloorSurveyor.Survey(TwoRooms(door: 0), new(Start: new Position(6.15, 1)), notes);
        Assert.Equal(2, survey.Roadmap.Cells.Count);
        Assert.All([0, 1], site => Assert.True(survey.PositionOf(site).X > 6 && survey.WeightOf(site) > 0));
        Assert.Contains(notes, note => note.Contains("No opening leads to another 20 m²", StringComparison.Ordinal));
    }

    [Fact]
    public void The_paper_around_a_drawn_building_is_pointed_out()
    {
        OccupancyGrid drawing = TestFloors.Of(100, 100, (x, y) => Math.Max(Math.Abs(x - 50), Math.Abs(y - 50)) != 20);
        List<string> notes = [];
        FloorSurveyor.Survey(drawing, new FloorOptions(), notes);
        Assert.EndsWith("outside of the building. For the next largest, use --start 5.05,5.05.", notes[^1]);
    }

    [Theory]
    [InlineData(2.5, 5, 1, "no place is more than 2 m from an obstacle")]
    [InlineData(0.3, 0.1, 1, "past one pixel")]
    [InlineData(0.3, 5, 6.05, "is on a wall")]
    [InlineData(0.3, 5, -1, "outside the floor plan")]
    [InlineData(double.NaN, 5, 1, "radius is NaN")]
    public void What_cannot_work_is_refused(double radius, double range, double startX, string says)
    {
        FloorOptions options = new(radius, range, new Position(startX, 1));
        Assert.Contains(says, Assert.Throws<InputException>(() => Survey(TwoRooms(door: 0), options)).Message);
    }

    private static FloorSurvey Survey(OccupancyGrid grid, FloorOptions options) =>
        FloorSurveyor.Survey(grid, options, []);

    private static bool Fits(OccupancyGrid grid, int cell) =>
        grid.IsFree(cell) && SlowGeometry.Clearance(grid, cell, RadiusCells) >= RadiusCells;

    // A wall in column 60, with a door that is some cells wide from row 20 up.
    private static OccupancyGrid TwoRooms(int door, GridFrame? frame = null) =>
        TestFloors.Of(90, 40, (x, y) => x != 60 || (y >= 20 && y < 20 + door), frame);
}
