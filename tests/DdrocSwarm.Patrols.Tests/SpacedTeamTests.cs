using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class SpacedTeamTests
{
    private static readonly PlanOptions Spaced = new() { Team = TeamKind.Spaced, Compare = false };

    public static TheoryData<PlanOptions, string> Conflicts => new()
    {
        { Spaced with { Randomness = 0.1 }, "--randomness" },
        { Spaced with { Catch = CatchTarget.Max, Attack = 5 }, "--team zones" },
        { Spaced with { Watch = WatchKind.Departure, Attack = 5 }, "--attack TIME" },
        { Spaced with { Kind = PatrolKind.Reversible }, "--patrol" },
        { Spaced with { Memory = 2 }, "--memory" },
        { Spaced with { Visits = Visits.Uniform }, "--visits free" },
    };

    [Theory]
    [InlineData(Clock.Seconds, 3, 10 / 6.0)]
    [InlineData(Clock.Steps, 2, 2)]
    [InlineData(Clock.Steps, 3, (3 + 3 + 6) / 10.0)]
    [InlineData(Clock.Steps, 13, 0)]
    [InlineData(Clock.Seconds, 20, 0.25)]
    public void On_a_one_way_ring_the_robots_split_the_lap(Clock clock, int robots, double delay)
    {
        Plan plan = Planner.Solve(Maps.OneWayRing(10).WithClock(clock), Spaced with { Robots = robots, Stay = null });

        Assert.All(plan.Delays, each => Near.Equal(delay, each, 1e-12));
        Assert.Equal(robots, Assert.Single(plan.Patrols).Offsets.Length);
        Assert.Contains(plan.Notes, note => note.Contains("predictable") && note.Contains("keep time"));
    }

    [Theory]
    [InlineData(Clock.Steps)]
    [InlineData(Clock.Seconds)]
    public void Delays_their_distribution_and_the_searchs_own_measure_match_the_gaps(Clock clock)
    {
        SiteMap map = Maps.Random(9, 1, clock, 3);
        WalkGraph graph = new(map, stay: null);
        Tour tour = new Tours(map, ComputeThreadPool.Serial).Find(new RandomStream(1), 10, default);
        ClosedWalk walk = ClosedWalk.Through(graph, tour.Sites, robots: 3);
        Patrol even = walk.ToPatrol().EvenlySpaced(3, clock);
        WalkDelays measured = new(graph);
        foreach (Patrol loop in new[] { even, even.WithOffsets([0, 1, 1, 6]) })
        {
            DelayDistribution distribution = TeamModel.For([loop], map, default)
                .Distribution([.. Enumerable.Range(0, map.Count)], exactWork: 0, ComputeThreadPool.Serial);
            if (loop == even)
                measured.Measure(walk.Moves, robots: 3);
            else
                measured.Measure(walk.Moves, [.. loop.Offsets]);

            for (int site = 0; site < map.Count; site++)
            {
                double[] gaps = BruteForce.Gaps([loop], site);
                Near.Equal(BruteForce.MeanWait(gaps, clock), distribution.Means[site], 1e-12);
                Near.Equal(BruteForce.MeanWait(gaps, clock), measured[site], 1e-12);
                double area = DelayDistribution.Moment(distribution.AtLeast[site], distribution.FirstBin, clock, 1);
                Near.Equal(BruteForce.MeanWait(gaps, Clock.Seconds), area, DelayDistribution.MeanError);
            }
        }
    }

    [Fact]
    public void Far_apart_rings_get_a_loop_each_with_robots_in_proportion()
    {
        // Rings of 8 s and 4 s, joined by a road of 100 s.
        Link[] links =
        [
            .. Enumerable.Range(0, 8).Select(k => new Link(k, (k + 1) % 8, 1)),
            .. Enumerable.Range(0, 4).Select(k => new Link(8 + k, 8 + (k + 1) % 4, 1)),
            new(0, 8, 100),
            new(8, 0, 100),
        ];
        SiteMap map = SiteMap.FromLinks(Maps.Names(12), links, Clock.Seconds);

        Plan plan = Planner.Solve(map, Spaced with { Robots = 3 });

        BruteForce.AssertSound(plan);
        Near.Equal(2, plan.WorstCase, 1e-12);
        Assert.Equal(2, plan.Patrols[plan.Zones[0]].Robots);
        Assert.Equal(1, plan.Patrols[plan.Zones[8]].Robots);
    }

    [Fact]
    public void Offsets_leave_even_spacing_where_it_puts_two_robots_at_the_busy_site_together()
    {
        // On a corridor of three sites, robots half a lap apart both reach the middle every 2 s.
        WalkGraph graph = new(Maps.Path(3).WithClock(Clock.Seconds), stay: null);
        ClosedWalk walk = ClosedWalk.Through(graph, [0, 1, 2, 1], robots: 2);

        Patrol loop = OffsetSearch.Run(graph, Ball.FromWeights([0, 1, 0], 0), [walk], default).Single();

        Assert.Equal([1, 1, 1, 1], BruteForce.Gaps([loop], site: 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_loop_is_as_quick_as_the_best_of_all_short_ones_and_beats_the_tour(int seed)
    {
        SiteMap map = Maps.Random(5, 2, Clock.Seconds, seed);
        Ball ball = Ball.FromWeights([40, 1, 3, 1, 10], 0.5);

        Plan plan = Planner.Solve(map, new PlanOptions { Ball = ball, Randomness = 0, Compare = false });

        BruteForce.AssertSound(plan, stay: null);
        double best = ClosedWalks(map, [0], mostMoves: 12).Min(sites => WorstCase(new Tour(map, sites)));
        Assert.InRange(plan.WorstCase, 0, best * (1 + 1e-9));
        Tour shortest = new Tours(map, ComputeThreadPool.Serial).Reference(1, ComputeThreadPool.Serial);
        Assert.True(best < WorstCase(shortest));

        double WorstCase(Tour tour)
        {
            Patrol[] loop = [tour.ToPatrol()];
            return ball.WorstCase(Vectors.Of(5, site => BruteForce.MeanWait(BruteForce.Gaps(loop, site), map.Clock)));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Only_a_spaced_team_leaves_out_the_waypoints_that_it_does_not_need(int robots)
    {
        // A corridor with incidents at sites 0 and 2 alone.
        SiteMap map = Maps.Path(6).WithClock(Clock.Seconds);
        PlanOptions options = new() { Ball = Ball.FromWeights([1, 0, 1, 0, 0, 0], 3), Robots = robots, Attack = 4 };

        Plan plan = Planner.Solve(map, options with { Team = TeamKind.Spaced });

        BruteForce.AssertSound(plan);
        Near.Equal(robots == 1 ? 2 : 0.5, plan.WorstCase, 1e-12);
        Near.Equal(plan.WorstCase, plan.NominalDelay, 1e-12);
        Assert.All(plan.Delays[3..], delay => Assert.Equal(double.PositiveInfinity, delay));
        Assert.Equal(1, plan.Intruder.Chance);
        Plan independent = Planner.Solve(map, options with { Compare = false });
        Assert.Equal(map.Count, independent.Patrols.SelectMany(patrol => patrol.States).Distinct().Count());
    }

    [Fact]
    public void Each_phase_of_a_breakdown_is_spaced_anew()
    {
        SiteMap ring = Maps.OneWayRing(6).WithClock(Clock.Seconds);

        Plan plan = Planner.Solve(ring, Spaced with { Robots = 3, Breakdowns = [new(1, 100, 300), new(0, 200, null)] });

        Near.Equal([1.5, 3, 1.5], plan.Phases.Select(phase => phase.Plan.WorstCase), 1e-12);
        Assert.All(plan.Phases, phase => BruteForce.AssertSound(phase.Plan));
    }

    [Fact]
    public void The_threads_do_not_change_a_spaced_team()
    {
        SiteMap map = Maps.Random(9, 3, Clock.Seconds, 2);
        PlanOptions options = Spaced with { Robots = 3, Ball = Ball.FromWeights(Maps.RandomWeights(9, 2), 1) };

        Plan one = Planner.Solve(map, options with { Threads = 1 });
        Plan three = Planner.Solve(map, options with { Threads = 3 });

        Assert.Equal<double>(one.Delays, three.Delays);
    }

    [Fact]
    public void An_interrupted_search_keeps_its_best_team()
    {
        using CancellationTokenSource cancellation = new();
        SynchronousProgress<PlanProgress> progress = new(report =>
        {
            if (report.Bounds is not null)
                cancellation.Cancel();
        });

        PlanInterruptedException interrupted = Assert.Throws<PlanInterruptedException>(
            () => Planner.Solve(Maps.Path(6), Spaced with { Robots = 2 }, progress, cancellation.Token));

        Assert.Equal(PlanStatus.Stopped, interrupted.SoFar.Status);
        Assert.Equal(2, interrupted.SoFar.Robots);
        BruteForce.AssertSound(interrupted.SoFar);
    }

    [Fact]
    public void Auto_never_spaces_a_team_but_says_where_that_is_quicker()
    {
        Plan ring = Planner.Solve(Maps.OneWayRing(8), new PlanOptions { Robots = 2 });
        Plan guards = Planner.Solve(Maps.Path(3), new PlanOptions { Robots = 3 });

        Assert.NotEqual(TeamKind.Spaced, ring.Team);
        Assert.Contains(ring.Notes, note => note.Contains("--robots 2 --team spaced"));
        Assert.DoesNotContain(guards.Notes, note => note.Contains("spaced"));
    }

    [Fact]
    public void A_given_loop_is_spaced_evenly_and_a_chain_with_choices_is_refused()
    {
        SiteMap ring = Maps.OneWayRing(6).WithClock(Clock.Seconds);
        Near.Equal(1.5, Planner.Evaluate(ring, Walks.Random(ring), Spaced with { Robots = 2 }).WorstCase, 1e-12);

        SiteMap path = Maps.Path(3);
        InputException error = Assert.Throws<InputException>(() => Planner.Evaluate(path, Walks.Random(path), Spaced));
        Assert.Contains("only on a loop", error.Cause);
    }

    [Theory]
    [MemberData(nameof(Conflicts))]
    public void An_option_that_fixed_loops_cannot_honour_is_refused(PlanOptions options, string remedy)
    {
        InputException error = Assert.Throws<InputException>(() => Planner.Solve(Maps.Path(4), options));

        Assert.Contains("spaced team", error.Cause);
        Assert.Contains(remedy, error.Remedy);
    }

    // Every closed walk through all sites that begins with the given ones.
    private static IEnumerable<int[]> ClosedWalks(SiteMap map, int[] begun, int mostMoves)
    {
        if (begun.Distinct().Count() == map.Count && map.IndexOf(begun[^1], begun[0]) >= 0)
            yield return begun;
        if (begun.Length == mostMoves)
            yield break;
        foreach (Link link in map.LinksFrom(begun[^1]).ToArray())
        {
            foreach (int[] walk in ClosedWalks(map, [.. begun, link.To], mostMoves))
                yield return walk;
        }
    }
}
