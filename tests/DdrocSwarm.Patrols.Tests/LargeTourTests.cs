using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

/// <summary>Tours of maps that have too many stops for a table of all pairs.</summary>
public sealed class LargeTourTests
{
    private const int Side = 32;
    private const int Sites = Side * Side;

    [Fact]
    public void Every_trip_takes_as_long_as_the_quickest_way_whether_near_or_far()
    {
        SiteMap map = Maps.RandomOneWay(Sites, Sites, Clock.Seconds, 1);
        int[] stops = [.. Enumerable.Range(0, Sites).Where(site => site % 100 != 0)];
        StopTable table = new(map, stops, ComputeThreadPool.Serial);
        Trips trips = new(table);
        Assert.False(table.HasAllPairs);

        foreach (int from in new[] { 0, 17, stops.Length - 1 })
        {
            double[] quickest = BellmanFord(map, stops[from]);
            int[] others = [.. Enumerable.Range(0, stops.Length).Where(to => to != from)];
            Assert.All(others, to => Near.Equal(quickest[stops[to]], trips.Time(from, to), 1e-6));
            Assert.Contains(others, to => float.IsInfinity(table.TimeIfNear(from, to)));
            Assert.Equal(others.MinBy(to => quickest[stops[to]]), table.Nearest(from)[0].To);
        }
    }

    [Fact]
    public void The_tour_of_an_even_grid_passes_each_site_once() =>
        Assert.Equal(Sites, Found(MapGenerators.Grid(Side, Side)).Length);

    [Fact]
    public void The_tour_of_a_tree_takes_each_link_once_each_way()
    {
        SiteMap tree = Maps.Random(Sites, 0, Clock.Seconds, 1);
        Near.Equal(tree.Links.Sum(link => link.Time), Found(tree).Length, 1e-9);
    }

    [Fact]
    public void A_hub_gets_all_pairs_while_they_fit_and_is_too_slow_only_after_that()
    {
        SiteMap star = Maps.Star(Sites);
        Assert.True(new StopTable(star, [.. Enumerable.Range(0, Sites)], ComputeThreadPool.Serial).HasAllPairs);
        Assert.False(StopTable.IsSlowOn(Maps.Star(5000)));
        Assert.True(StopTable.IsSlowOn(Maps.Star(5001)));
        Assert.False(StopTable.IsSlowOn(Maps.Path(6000)));
    }

    // Streets that are one-way in turn, as in Manhattan. No tour can take fewer steps than there are sites.
    [Fact]
    public void The_tour_of_a_one_way_grid_is_within_a_percent_of_passing_each_site_once()
    {
        static bool IsAllowed(Link link) => link.From / Side == link.To / Side
            ? link.To > link.From == int.IsEvenInteger(link.From / Side)
            : link.To < link.From == int.IsEvenInteger(link.From % Side);
        SiteMap grid = MapGenerators.Grid(Side, Side);
        Assert.InRange(Found(grid.WithLinks(grid.Links.Where(IsAllowed))).Length, Sites, 1.01 * Sites);
    }

    [Fact]
    public void The_reference_tour_reports_its_share_done_and_stops_when_cancelled()
    {
        using CancellationTokenSource source = new();
        List<double> shares = [];
        ComputeThreadPool pool = new(1, source.Token);
        SynchronousProgress<PlanProgress> listener = new(progress =>
        {
            shares.Add(progress.Done.Value);
            if (shares.Count == 3)
                source.Cancel();
        });

        Tours tours = new(MapGenerators.Streets(Sites, 1), pool);

        Assert.Throws<OperationCanceledException>(() => tours.Reference(1, pool, listener));
        Assert.Equal([0, 0.01, 0.02], shares);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void With_no_randomness_a_loop_passes_busy_sites_more_often_than_the_tour_does()
    {
        Ball busyCorner = Ball.FromWeights(Vectors.Of(Sites, site => site is 0 or 1 or Side ? Sites : 1), radius: 0);

        Plan plan = Planner.Solve(MapGenerators.Streets(Sites, 1), new() { Ball = busyCorner, Randomness = 0 });

        Assert.True(Timetable.Fits(plan.Patrols[0]));
        Assert.True(plan.WorstCase < 0.95 * plan.Baselines.Single(row => row.Name == "fixed tour").WorstCase);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void An_interrupted_search_for_a_loop_hands_over_the_tour()
    {
        using CancellationTokenSource source = new();
        SynchronousProgress<PlanProgress> listener = new(progress =>
        {
            if (progress.Bounds is not null)
                source.Cancel();
        });
        PlanOptions options = new() { Kind = PatrolKind.Heading, Randomness = 0 };

        var interrupted = Assert.Throws<PlanInterruptedException>(
            () => Planner.Solve(MapGenerators.Grid(Side, Side), options, listener, source.Token));

        Near.Equal((Sites - 1) / 2.0, interrupted.SoFar.WorstCase, 1e-9);
    }

    private static Tour Found(SiteMap map)
    {
        Tour tour = new Tours(map, ComputeThreadPool.Serial).Find(new RandomStream(1), 25 * Sites, default);
        Assert.Equal(map.Count, tour.Sites.Distinct().Count());
        return tour;
    }

    private static double[] BellmanFord(SiteMap map, int start)
    {
        double[] times = Vectors.Of(map.Count, site => site == start ? 0 : double.PositiveInfinity);
        for (int pass = 0; pass < map.Count; pass++)
        {
            foreach (Link link in map.Links)
                times[link.To] = Math.Min(times[link.To], times[link.From] + link.Time);
        }
        return times;
    }
}
