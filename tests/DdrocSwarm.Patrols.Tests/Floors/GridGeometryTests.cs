using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols.Tests;

public class GridGeometryTests
{
    [Theory]
    [InlineData(31, 24, 0)]
    [InlineData(31, 24, 0.01)]
    [InlineData(24, 31, 0.3)]
    [InlineData(1, 9, 0.2)]
    public void The_distance_transform_is_exact(int width, int height, double specks)
    {
        OccupancyGrid grid = Dusty(width, height, specks);
        int[] squared = DistanceTransform.Squared(grid);
        foreach (int cell in FreeCells(grid))
            Assert.Equal(SlowGeometry.Clearance(grid, cell, 13), Math.Sqrt(squared[cell]));
    }

    [Theory]
    [InlineData(0.02, 10)]
    [InlineData(0.02, 1e9)]
    [InlineData(0.2, 7.5)]
    public void A_view_holds_exactly_the_cells_whose_line_touches_no_obstacle(double specks, double range)
    {
        OccupancyGrid grid = Dusty(31, 24, specks);
        FieldOfView view = new(grid, range);
        int[] free = FreeCells(grid);
        foreach (int eye in free.Where((_, index) => index % 13 == 0))
        {
            IEnumerable<int> seen = view.From(eye).ToArray().SelectMany(run => Enumerable.Range(run.First, run.Length));
            Assert.Equal(free.Where(cell => SlowGeometry.Sees(grid, eye, cell, range)), seen.Order());
        }
    }

    [Fact]
    public void A_line_has_the_least_clearance_of_the_cells_that_it_crosses()
    {
        OccupancyGrid grid = Dusty(31, 24, 0.01);
        ClearanceMap clearance = new(grid, robotRadius: 0.3);
        int[] free = FreeCells(grid);
        RandomStream random = new(1);
        for (int round = 0; round < 3000; round++)
        {
            int from = free[random.NextInt(free.Length)];
            int to = free[random.NextInt(free.Length)];
            bool isBlocked = !SlowGeometry.CellsOnLine(grid, from, to, touching: true).All(grid.IsFree);
            int least = SlowGeometry.CellsOnLine(grid, from, to, touching: false).Min(clearance.Capped);
            Assert.Equal(isBlocked ? 0 : least, clearance.LeastAlong(from, to));
        }
    }

    [Fact]
    public void A_robot_smaller_than_a_cell_does_not_slip_through_a_diagonal_wall()
    {
        OccupancyGrid grid = TestFloors.Of(10, 10, (x, y) => x != y);
        Assert.Equal([45, 45], new FreeSpaces(new ClearanceMap(grid, 0)).All.Select(space => space.CellCount));
    }

    private static OccupancyGrid Dusty(int width, int height, double specks) =>
        TestFloors.Of(width, height, TestFloors.Speckled((_, _) => true, specks, seed: 3));

    private static int[] FreeCells(OccupancyGrid grid) =>
        [.. Enumerable.Range(0, grid.Cells.Length).Where(grid.IsFree)];
}
