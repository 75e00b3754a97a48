using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Report.Tests;

public sealed class DrawingDataTests
{
    [Theory]
    [InlineData(10, 10.02)]
    [InlineData(179.99, -179.99)]
    public void A_degree_of_longitude_is_half_as_long_at_sixty_degrees_and_north_is_up(double west, double east)
    {
        Position[] degrees = [new(west, 60), new(east, 60), new(west, 60.01)];
        Position[] places = Projection.Of(SiteMap.Create(["a", "b", "c"], [], Clock.Steps, degrees, geographic: true));
        Assert.Equal(1, places[1].X - places[0].X, 1e-3);
        Assert.Equal(1, places[0].Y - places[2].Y, 1e-3);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(50)]
    public void A_grid_without_coordinates_is_unfolded(int side)
    {
        SiteMap grid = MapGenerators.Grid(side, side);
        Position[] places = Projection.Of(SiteMap.FromLinks(grid.Sites, grid.Links, Clock.Steps));
        double link = grid.Links.Average(each => Distance(places[each.From], places[each.To]));
        Assert.InRange(Distance(places[0], places[^1]) / link, 1.2 * (side - 1), 2 * (side - 1));
        Assert.InRange(Distance(places[side - 1], places[^side]) / link, 1.2 * (side - 1), 2 * (side - 1));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(500)]
    public void The_leaves_of_a_star_get_places_of_their_own_even_if_all_were_given_the_origin(int sites)
    {
        IEnumerable<int> all = Enumerable.Range(0, sites);
        IEnumerable<string> names = all.Select(site => $"s{site}");
        IEnumerable<Link> links = all.Select(site => new Link(0, site, 1));
        Position[] places = Projection.Of(SiteMap.FromLinks(names, links, Clock.Steps, new Position[sites]));
        Assert.All(places, place => Assert.True(place is { X: >= 0 and <= 1, Y: >= 0 and <= 1 }));
        int pixels = places.DistinctBy(place => (Math.Round(500 * place.X), Math.Round(500 * place.Y))).Count();
        Assert.InRange(pixels, 0.9 * sites, sites);
    }

    [Fact]
    public void Each_robot_passes_each_link_of_a_one_way_ring_once_a_lap()
    {
        SiteMap ring = SiteMap.FromLinks(["a", "b", "c"], [new(0, 1, 2), new(1, 2, 3), new(2, 0, 5)], Clock.Seconds);
        Plan plan = Planner.Evaluate(ring, Walks.Random(ring), new PlanOptions { Robots = 2, Compare = false });
        Assert.All(LinkUse.Of(plan), passes => Assert.Equal(2 / 10.0, passes, 1e-12));
    }

    [Theory]
    [InlineData(PatrolKind.Reversible)]
    [InlineData(PatrolKind.Heading)]
    public void Link_use_is_the_same_without_the_plans_stationary_distribution(PatrolKind kind)
    {
        Plan plan = Planner.Solve(MapGenerators.Streets(8, 1), new PlanOptions { Kind = kind, Compare = false });
        double[] recomputed = LinkUse.Of(plan with { Figures = null });
        Assert.All(LinkUse.Of(plan).Zip(recomputed), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    private static double Distance(Position a, Position b) => double.Hypot(a.X - b.X, a.Y - b.Y);
}
