using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>A TestKit that is patient with a busy machine.</summary>
public abstract class ActorTests() : TestKit("akka { test.single-expect-default = 60s, loglevel = OFF, stdout-loglevel = OFF }");

public class WorldActorTests : ActorTests
{
    private static readonly SimulationOptions Nominal = new() { Adversaries = [Adversary.Nominal], Horizon = 8, Rate = 1 };

    private static Track TrackOf(int robot, int window, int[] sites, double[] times = null) =>
        new(robot, window, sites.Length, Batch.Pooled(sites), times is null ? null : Batch.Pooled(times));

    private static Incidents IncidentsOf(int window, int[] sites, double[] times) =>
        new(0, window, sites.Length, Batch.Pooled([.. sites, 0]), Batch.Pooled([.. times, 0]));

    [Theory]
    [InlineData(Clock.Steps)]
    [InlineData(Clock.Seconds)]
    public void An_agent_walks_the_links_and_the_cut_into_windows_changes_nothing(Clock clock)
    {
        SiteMap map = Maps.RandomOneWay(6, 8, clock, 1);
        WorldSetup setup = Plans.SetupOf(Planner.Evaluate(map, Walks.Random(map), Plans.Plain), new SimulationOptions());
        Visit[] whole = Walk(3, 0, 900), cut = Walk(3, 0, 1, 250, 900);
        Assert.Equal(whole, cut);
        Assert.NotEqual(whole, Walk(4, 0, 900));
        Assert.All(whole.Zip(whole.Skip(1)),
            leg => Assert.Equal(map.Links[map.IndexOf(leg.First.Site, leg.Second.Site)].Time, leg.Second.Time - leg.First.Time, 1e-9));

        Visit[] Walk(int replication, params double[] edges)
        {
            IActorRef agent = Sys.ActorOf(PatrolAgentActor.Props(setup, replication, 0, TestActor));
            return [.. Enumerable.Range(0, edges.Length - 1).SelectMany(index =>
            {
                agent.Tell(new Window(index, edges[index], edges[index + 1]));
                Track track = ExpectMsg<Track>(reply => reply.Window == index);
                return Enumerable.Range(0, track.Count).Select(k => new Visit(track.Times?[k] ?? edges[index] + k, track.Sites[k]));
            })];
        }
    }

    [Fact]
    public void A_generator_draws_Poisson_incidents_from_its_distribution_until_the_horizon()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(3),
            new SimulationOptions { Adversaries = [Adversary.FromWeights("mine", [1, 0, 3])], Horizon = 20_000, Rate = 2 });
        IActorRef generator = Sys.ActorOf(EventGeneratorActor.Props(setup, 0, 0, TestActor));
        generator.Tell(new Window(0, 0, 30_000));
        Incidents drawn = ExpectMsg<Incidents>();
        (int[] sites, double[] times) = (drawn.Sites[..drawn.Count], drawn.Appeared[..drawn.Count]);
        Assert.Equal(40_000.0, drawn.Count, 4 * 200.0);
        Assert.Equal(0.75, sites.Average(site => site / 2.0), 4 * 0.0022);
        Assert.DoesNotContain(1, sites);
        Assert.All(times, time => Assert.True(double.IsInteger(time) && time < 20_000));
        Assert.Equal(1 - Math.Exp(-2), times.Distinct().Count() / 20_000.0, 4 * 0.0025);
    }

    [Fact]
    public void An_adaptive_generator_turns_to_the_site_where_it_saw_long_delays()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(4), new SimulationOptions { Adversaries = [Adversary.Adaptive], Horizon = 8000, Rate = 1 });
        IActorRef generator = Sys.ActorOf(EventGeneratorActor.Props(setup, 0, 0, TestActor));
        generator.Tell(new ObservedDelays([(0, 1), (1, 2), (2, 50), (3, 1)]));
        generator.Tell(new Window(0, 0, 1000));
        generator.Tell(new Window(1, 1000, 7000));
        generator.Tell(new Window(2, 7000, 8000));
        double[] shares = [.. ReceiveN(3).Cast<Incidents>().Select(drawn => drawn.Sites[..drawn.Count].Average(site => site == 2 ? 1.0 : 0))];
        Assert.InRange(shares[0], 0.19, 0.31);
        Assert.InRange(shares[2], 0.98, 1);
    }

    [Fact]
    public void The_monitor_waits_for_every_report_and_follows_open_incidents_past_the_horizon()
    {
        IActorRef monitor = Sys.ActorOf(DelayMonitorActor.Props(Plans.SetupOf(Plans.Ring(4, robots: 2), Nominal), 5, TestActor));
        // The second window is reported first.
        object[] reports =
        [
            new Window(1, 8, 12), TrackOf(0, 1, [0, 0, 3, 0]), TrackOf(1, 1, [1, 1, 1, 1]), IncidentsOf(1, [], []),
            TrackOf(1, 0, [1, 1, 1, 1, 1, 2, 1, 1]), IncidentsOf(0, [0, 2, 2, 3], [0, 1, 5, 6]), new Window(0, 0, 8), TrackOf(0, 0, [0, 0, 0, 0, 0, 0, 0, 2]),
        ];
        Array.ForEach(reports, monitor.Tell);
        ExpectMsg<Matched>(matched => matched.Window == 0);
        Tally tally = ExpectMsg<Finished>().Tally;
        Assert.Equal((5, 16), (tally.Replication, tally.Moves));
        Assert.Equal([1, 0, 2, 1], tally.Sites.Incidents);
        Assert.Equal([0, 0, 4 + 0, 4], tally.Sites.Delays);
        Assert.Equal([7, 7, 2, 0], tally.Sites.Visits);
        Assert.Equal([1, 2, 2, 0], tally.Sites.LongestGaps);
    }

    [Fact]
    public void In_seconds_the_monitor_merges_the_robots_in_order_of_time()
    {
        IActorRef monitor = Sys.ActorOf(DelayMonitorActor.Props(Plans.SetupOf(Plans.Ring(2, robots: 2, Clock.Seconds), Nominal), 1, TestActor));
        Array.ForEach<object>(
            [new Window(0, 0, 8), TrackOf(0, 0, [0, 1, 0], [1, 3, 7.5]), TrackOf(1, 0, [0, 1], [2.25, 6]), IncidentsOf(0, [0, 0, 1], [1.5, 2.5, 4])],
            monitor.Tell);
        SiteTallies sites = ExpectMsg<Finished>().Tally.Sites;
        Assert.Equal([0.75 + 5, 2], sites.Delays);
        Assert.Equal([1.25 * 1.25 + 5.25 * 5.25, 9], sites.SquaredGaps);
    }

    [Fact]
    public void A_world_stays_two_windows_ahead_and_ends_with_its_tally()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(2), Nominal with { Rate = 50 }, window: 2);
        TestProbe robot = CreateTestProbe();
        IActorRef monitor = null, world = ChildActorOf(WorldActor.Props(setup, 0, (_, _, own) =>
        {
            monitor = own;
            return [Akka.TestKit.TestActors.ForwardActor.Props(robot)];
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
        Plan plan = Planner.Solve(map, Plans.Plain with { Robots = 2, Team = TeamKind.Zones, Breakdowns = [new(1, 5000, 9000)] });
        WorldSetup setup = Plans.SetupOf(plan, new SimulationOptions());
        PhaseTimes[] phases = setup.Schedule.Phases;
        for (int replication = 0; replication < 20; replication++)
        {
            Visit[][] walks = [.. Enumerable.Range(0, 2).Select(robot =>
            {
                Sys.ActorOf(PatrolAgentActor.Props(setup, replication, robot, TestActor)).Tell(new Window(0, 0, setup.Schedule.Horizon));
                Track track = ExpectMsg<Track>();
                return Enumerable.Range(0, track.Count).Select(k => new Visit(track.Times[k], track.Sites[k])).ToArray();
            })];
            Assert.DoesNotContain(walks[1], visit => visit.Time >= phases[1].Start && visit.Time < phases[1].End);
            Assert.Equal(12, walks[0].Where(visit => visit.Time >= phases[1].SteadyFrom && visit.Time < phases[1].End).DistinctBy(visit => visit.Site).Count());
            Assert.All(walks.SelectMany(walk => walk.Zip(walk.Skip(1))).Where(leg => leg.First.Site != leg.Second.Site), leg =>
                Assert.True(leg.Second.Time - leg.First.Time >= map.Links[map.IndexOf(leg.First.Site, leg.Second.Site)].Time - 1e-9));
            Assert.All(walks.Index(), walk => Assert.All(walk.Item.Where(visit => visit.Time >= phases[2].SteadyFrom),
                visit => Assert.Contains(visit.Site, setup.Samplers[2][walk.Index].Patrol.States)));
        }
    }
}
