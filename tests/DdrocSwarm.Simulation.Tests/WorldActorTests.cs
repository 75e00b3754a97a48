using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.TestActors;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

public class WorldActorTests : ActorTests
{
    private static readonly SimulationOptions Nominal =
        new() { Adversaries = [Adversary.Nominal], Horizon = 8, Rate = 1 };

    [Theory]
    [InlineData(Clock.Steps)]
    [InlineData(Clock.Seconds)]
    public void An_agent_walks_the_links_and_the_cut_into_windows_changes_nothing(Clock clock)
    {
        SiteMap map = Maps.RandomOneWay(6, 8, clock, 1);
        WorldSetup setup = Plans.SetupOf(Plans.RandomWalk(map), new SimulationOptions());

        Visit[] whole = Walk(setup, replication: 3, robot: 0, [0, 900]);

        Assert.Equal(whole, Walk(setup, replication: 3, robot: 0, [0, 1, 250, 900]));
        Assert.NotEqual(whole, Walk(setup, replication: 4, robot: 0, [0, 900]));
        foreach ((Visit from, Visit to) in whole.Zip(whole.Skip(1)))
            Assert.Equal(map.Links[map.IndexOf(from.Site, to.Site)].Time, to.Time - from.Time, 1e-9);
    }

    [Fact]
    public void A_generator_draws_Poisson_incidents_from_its_distribution_until_the_horizon()
    {
        Adversary mine = Adversary.FromWeights("mine", [1, 0, 3]);
        SimulationOptions options = new() { Adversaries = [mine], Horizon = 20_000, Rate = 2 };
        WorldSetup setup = Plans.SetupOf(Plans.Ring(3), options);

        Sys.ActorOf(EventGeneratorActor.Props(setup, 0, 0, TestActor)).Tell(new Window(0, 0, 30_000));

        Incidents drawn = ExpectMsg<Incidents>();
        int[] sites = drawn.Sites[..drawn.Count];
        double[] times = drawn.Appeared[..drawn.Count];
        Assert.Equal(40_000.0, drawn.Count, 4 * 200.0);
        Assert.Equal(0.75, sites.Average(site => site / 2.0), 4 * 0.0022);
        Assert.DoesNotContain(1, sites);
        Assert.All(times, time => Assert.True(double.IsInteger(time) && time < 20_000));
        Assert.Equal(1 - Math.Exp(-2), times.Distinct().Count() / 20_000.0, 4 * 0.0025);
    }

    [Fact]
    public void An_adaptive_generator_turns_to_the_site_where_it_saw_long_delays()
    {
        SimulationOptions options = new() { Adversaries = [Adversary.Adaptive], Horizon = 8000, Rate = 1 };
        WorldSetup setup = Plans.SetupOf(Plans.Ring(4), options);
        IActorRef generator = Sys.ActorOf(EventGeneratorActor.Props(setup, 0, 0, TestActor));

        generator.Tell(new ObservedDelays([(0, 1), (1, 2), (2, 50), (3, 1)]));
        generator.Tell(new Window(0, 0, 1000));
        generator.Tell(new Window(1, 1000, 7000));
        generator.Tell(new Window(2, 7000, 8000));

        double[] shares = [.. ReceiveN(3).Cast<Incidents>().Select(ShareAtSite2)];
        Assert.InRange(shares[0], 0.19, 0.31);
        Assert.InRange(shares[2], 0.98, 1);

        static double ShareAtSite2(Incidents drawn) => drawn.Sites[..drawn.Count].Average(site => site == 2 ? 1.0 : 0);
    }

    [Fact]
    public void The_monitor_waits_for_every_report_and_follows_open_incidents_past_the_horizon()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(4, robots: 2), Nominal);
        IActorRef monitor = Sys.ActorOf(DelayMonitorActor.Props(setup, 5, TestActor));

        // The second window is reported first.
        monitor.Tell(new Window(1, 8, 12));
        monitor.Tell(TrackOf(0, 1, [0, 0, 3, 0]));
        monitor.Tell(TrackOf(1, 1, [1, 1, 1, 1]));
        monitor.Tell(IncidentsOf(1, [], []));
        monitor.Tell(TrackOf(1, 0, [1, 1, 1, 1, 1, 2, 1, 1]));
        monitor.Tell(IncidentsOf(0, [0, 2, 2, 3], [0, 1, 5, 6]));
        monitor.Tell(new Window(0, 0, 8));
        monitor.Tell(TrackOf(0, 0, [0, 0, 0, 0, 0, 0, 0, 2]));

        ExpectMsg<Matched>(matched => matched.Window == 0);
        Tally tally = ExpectMsg<Finished>().Tally;
        Assert.Equal(5, tally.Replication);
        Assert.Equal(16, tally.Moves);
        Assert.Equal([1, 0, 2, 1], tally.Sites.Incidents);
        Assert.Equal([0, 0, 4 + 0, 4], tally.Sites.Delays);
        Assert.Equal([7, 7, 2, 0], tally.Sites.Visits);
        Assert.Equal([1, 2, 2, 0], tally.Sites.LongestGaps);
    }

    [Fact]
    public void In_seconds_the_monitor_merges_the_robots_in_order_of_time()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(2, robots: 2, Clock.Seconds), Nominal);
        IActorRef monitor = Sys.ActorOf(DelayMonitorActor.Props(setup, 1, TestActor));

        monitor.Tell(new Window(0, 0, 8));
        monitor.Tell(TrackOf(0, 0, [0, 1, 0], [1, 3, 7.5]));
        monitor.Tell(TrackOf(1, 0, [0, 1], [2.25, 6]));
        monitor.Tell(IncidentsOf(0, [0, 0, 1], [1.5, 2.5, 4]));

        SiteTallies sites = ExpectMsg<Finished>().Tally.Sites;
        Assert.Equal([0.75 + 5, 2], sites.Delays);
        Assert.Equal([1.25 * 1.25 + 5.25 * 5.25, 9], sites.SquaredGaps);
    }

    [Fact]
    public void A_world_stays_two_windows_ahead_and_ends_with_its_tally()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(2), Nominal with { Rate = 50 }, window: 2);
        TestProbe robot = CreateTestProbe();
        IActorRef monitor = null;
        IActorRef world = ChildActorOf(WorldActor.Props(setup, 0, (_, _, ownMonitor) =>
        {
            monitor = ownMonitor;
            return [ForwardActor.Props(robot)];
        }));

        Assert.Equal([new Window(0, 0, 2), new Window(1, 2, 4)], robot.ReceiveN(2).Cast<Window>());
        for (int window = 0; window < 4; window++)
        {
            monitor.Tell(TrackOf(0, window, [0, 1]));
            robot.ExpectMsg(new Window(window + 2, 2 * window + 4, 2 * window + 6));
        }
        Watch(world);
        monitor.Tell(TrackOf(0, 4, [0, 1]));

        Tally tally = ExpectMsg<Finished>().Tally;
        Assert.Equal(0.5, tally.Sites.Delays.Sum() / tally.Sites.Incidents.Sum(), 0.1);
        ExpectTerminated(world);
    }

    [Fact]
    public void A_broken_robot_stops_and_the_other_travels_from_where_it_is_to_take_over()
    {
        SiteMap map = Maps.Random(12, 2, Clock.Seconds, 4);
        PlanOptions options = Plans.Plain with { Robots = 2, Team = TeamKind.Zones, Breakdowns = [new(1, 5000, 9000)] };
        WorldSetup setup = Plans.SetupOf(Planner.Solve(map, options), new SimulationOptions());
        PhaseTimes down = setup.Schedule.Phases[1];
        PhaseTimes back = setup.Schedule.Phases[2];
        for (int replication = 0; replication < 20; replication++)
        {
            Visit[][] walks = [Walk(setup, replication, 0, [0, back.End]), Walk(setup, replication, 1, [0, back.End])];

            Assert.Empty(SitesBetween(walks[1], down.Start, down.End));
            Assert.Equal(12, SitesBetween(walks[0], down.SteadyFrom, down.End).Count);
            foreach ((int robot, Visit[] walk) in walks.Index())
            {
                AssertNeverOutrunsALink(map, walk);
                HashSet<int> zone = [.. setup.Roles[2][robot].Sampler.Patrol.States];
                Assert.Subset(zone, SitesBetween(walk, back.SteadyFrom, back.End));
            }
        }
    }

    private static HashSet<int> SitesBetween(Visit[] walk, double from, double to) =>
        [.. walk.Where(visit => visit.Time >= from && visit.Time < to).Select(visit => visit.Site)];

    private static void AssertNeverOutrunsALink(SiteMap map, Visit[] walk)
    {
        foreach ((Visit from, Visit to) in walk.Zip(walk.Skip(1)).Where(leg => leg.First.Site != leg.Second.Site))
            Assert.True(to.Time - from.Time >= map.Links[map.IndexOf(from.Site, to.Site)].Time - 1e-9);
    }

    private static Track TrackOf(int robot, int window, int[] sites, double[] times = null) =>
        new(robot, window, sites.Length, Batch.Pooled(sites), times is null ? null : Batch.Pooled(times));

    private static Incidents IncidentsOf(int window, int[] sites, double[] times) =>
        new(0, window, sites.Length, Batch.Pooled(sites), Batch.Pooled(times));

    /// <summary>The visits of a new agent that is given the windows between some edges.</summary>
    private Visit[] Walk(WorldSetup setup, int replication, int robot, double[] edges)
    {
        IActorRef agent = Sys.ActorOf(PatrolAgentActor.Props(setup, replication, robot, TestActor));
        List<Visit> visits = [];
        for (int index = 0; index + 1 < edges.Length; index++)
        {
            agent.Tell(new Window(index, edges[index], edges[index + 1]));
            Track track = ExpectMsg<Track>();
            Assert.Equal(index, track.Window);
            for (int k = 0; k < track.Count; k++)
                visits.Add(new Visit(track.Times?[k] ?? edges[index] + k, track.Sites[k]));
        }
        return [.. visits];
    }
}
