using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

/// <summary>Cutting large maps: level by level, and by annealing a tour for each robot.</summary>
public sealed class LargeCutTests
{
    private const int Side = 24;
    private const int Sites = Side * Side;

    private static readonly PlanOptions Zones = new() { Team = TeamKind.Zones, Kind = PatrolKind.Heading };

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(36)]
    public void A_multilevel_cut_has_connected_zones_of_even_load_with_short_borders(int zones)
    {
        const int Width = 60;
        SiteMap grid = MapGenerators.Grid(Width, Width);
        double[] loads = Vectors.Of(grid.Count, site => site % Width < Width / 2 ? 1 : 2);

        int[][] cut = MultilevelCut.Of(grid, loads, zones, new RandomStream(1), default);

        AssertIsCut(grid, cut, zones);
        double even = loads.Sum() / zones;
        Assert.All(cut, zone => Assert.InRange(zone.Sum(site => loads[site]), 0.85 * even, 1.15 * even));
        int[] owners = MapPartitioner.Owners(cut);
        double bordersOfSquares = 2 * (Math.Sqrt(zones) - 1) * Width;
        Assert.InRange(grid.Links.Count(link => owners[link.From] < owners[link.To]), 1, 2 * bordersOfSquares);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(49)]
    [InlineData(50)]
    public void A_star_is_cut_into_connected_zones_though_they_cannot_be_even(int zones)
    {
        SiteMap star = Maps.Star(50);
        AssertIsCut(star, MultilevelCut.Of(star, Vectors.Of(50, _ => 1), zones, new RandomStream(1), default), zones);
    }

    [Fact]
    public void Annealing_shortens_scrambled_tours_and_keeps_true_count_of_their_laps_and_weights()
    {
        const int Power = 3;
        SiteMap map = Maps.RandomOneWay(60, 120, Clock.Seconds, 1);
        Trips trips = new(new StopTable(map, [.. Enumerable.Range(0, 60)], ComputeThreadPool.Serial));
        double[] weights = Maps.RandomWeights(60, 1);
        double[] stretches = [1, 1.5, 1.2];
        int[][] start = [.. Enumerable.Range(0, 60).Select(k => 7 * k % 60).Chunk(20)];
        TeamTours tours = new(trips, start, weights, Power, stretches);

        new TeamTourAnnealer(trips.Table, tours, 2, new RandomStream(1)).Run(4000, 1, ProgressCounter.Silent, default);

        int[][] orders = tours.Orders();
        Assert.Equal(Enumerable.Range(0, 60), orders.SelectMany(order => order).Order());
        Assert.True(Cost(orders) < Cost(start) / 2);
        // Rescaled, each tour costs its usual lap over the power.
        tours.Rescale();
        Near.Equal(3 * Math.Pow(Cost(orders) / 3, 1.0 / Power) / Power, tours.Cost, 1e-6);

        double Cost(int[][] team) => team.Index().Sum(tour =>
            tour.Item.Sum(stop => weights[stop]) * Math.Pow(stretches[tour.Index] * trips.Length(tour.Item), Power));
    }

    // The grid can be cut into 16 blocks, each with a tour that passes its 36 sites once.
    [Fact]
    [Trait("Category", "Slow")]
    public void The_zones_of_a_grid_have_laps_near_those_of_even_blocks()
    {
        Zone[] zones = ZonesOf(MapGenerators.Grid(Side, Side), Zones with { Randomness = 0 }, robots: 16);

        IEnumerable<int> owned = zones.SelectMany(zone => zone.Sites.Take(zone.Owned));
        Assert.Equal(Enumerable.Range(0, Sites), owned.Order());
        Assert.All(zones, zone => Assert.InRange(Lap(zone), 30, 42));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Zones_are_smaller_where_incidents_are_likelier()
    {
        // For the mean delay a zone's size goes as one over the root of the weights, so the halves get 4 and 12 robots.
        Ball ball = Ball.FromWeights(Vectors.Of(Sites, site => site < Sites / 2 ? 1 : 9), radius: 0);

        Zone[] zones = ZonesOf(MapGenerators.Grid(Side, Side), Zones with { Ball = ball, Randomness = 0 }, robots: 16);

        int inBusyHalf = zones.Count(zone => zone.Sites.Take(zone.Owned).Average() > Sites / 2);
        Assert.InRange(inBusyHalf, 11, 13);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_site_with_most_of_the_incidents_gets_a_robot_nearly_to_itself()
    {
        const int Busy = Sites / 2;
        Ball ball = Ball.FromWeights(Vectors.Of(Sites, site => site == Busy ? 3 * Sites : 1), radius: 1);
        PlanOptions options = Zones with { Ball = ball, Robots = 40 };
        PlanningProblem problem = PlanningProblem.From(MapGenerators.Streets(Sites, 1), options, [], null, default);

        Zone[] zones = new PartitionSearch(problem, new LocalDesigner(), 40, effort: 0.1).Run();

        Assert.InRange(zones.Single(zone => zone.Sites.Take(zone.Owned).Contains(Busy)).Owned, 1, 2);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_plan_of_streets_in_zones_is_near_the_spaced_tour_on_any_number_of_threads()
    {
        SiteMap map = MapGenerators.Streets(Sites, 1);
        PlanOptions options = Zones with { Robots = 12 };

        Plan plan = Planner.Solve(map, options with { Threads = 2 });

        Baseline tour = plan.Baselines.Single(baseline => baseline.Name == BaselinePatrols.TourName(12));
        Assert.InRange(plan.WorstCase / tour.WorstCase, 1, 1.4);
        Assert.All(plan.Zones.Index(), owner => Assert.Contains(owner.Index, plan.Patrols[owner.Item].States));
        Assert.Equal<double>(plan.Delays, Planner.Solve(map, options with { Threads = 1, Compare = false }).Delays);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_large_map_has_the_fixed_tour_as_a_baseline_and_its_loop_is_no_slower()
    {
        Plan plan = Planner.Solve(MapGenerators.Ring(6000), new PlanOptions { Team = TeamKind.Spaced });

        Baseline tour = plan.Baselines.Single(baseline => baseline.Name == BaselinePatrols.TourName(1));
        Near.Equal((6000 - 1) / 2.0, tour.WorstCase, 1e-9);
        Assert.True(plan.WorstCase <= tour.WorstCase);
    }

    [Fact]
    public void Cutting_zones_says_how_far_it_is_and_stops_when_cancelled()
    {
        using CancellationTokenSource source = new();
        PlanProgress last = null;
        SynchronousProgress<PlanProgress> listener = new(progress =>
        {
            last = progress;
            if (progress is { Stage: "cutting zones", Done: > 0 })
                source.Cancel();
        });

        Assert.Throws<PlanInterruptedException>(
            () => Planner.Solve(MapGenerators.Streets(Sites, 1), Zones with { Robots = 12 }, listener, source.Token));
        Assert.Equal(("cutting zones", 0.01), (last.Stage, last.Done));
    }

    private static Zone[] ZonesOf(SiteMap map, PlanOptions options, int robots)
    {
        PlanningProblem problem = PlanningProblem.From(map, options with { Robots = robots }, [], null, default);
        Assert.True(TourZones.Suits(problem, robots));
        return new TourZones(problem, robots, effort: 0.25).Run();
    }

    private static double Lap(Zone zone) =>
        new Tours(zone.Map, ComputeThreadPool.Serial).Find(new RandomStream(1), 300, default).Length;

    private static void AssertIsCut(SiteMap map, int[][] cut, int zones)
    {
        Assert.Equal(zones, cut.Length);
        Assert.Equal(Enumerable.Range(0, map.Count), cut.SelectMany(zone => zone).Order());
        Assert.All(cut, zone => Assert.Equal(zone.Length, map.Part(zone).LargestComponent().Count));
    }
}
