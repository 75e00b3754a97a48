using System.Collections.Concurrent;
using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

public class RunningActorTests : ActorTests
{
    private static readonly SimulationOptions Short = new() { Replications = 6, Horizon = 5000 };

    [Fact]
    public void The_planner_answers_with_a_plan_for_each_phase_and_stops()
    {
        PlanOptions options = Plans.Plain with { Robots = 2, Breakdowns = [new(0, 500, null)] };
        IActorRef planner = Watch(Sys.ActorOf(PlannerActor.Props()));
        planner.Tell(new PlanRequest(MapGenerators.Ring(12), options, null, default));
        Phase oneRobotLeft = Assert.Single(ExpectMsg<Plan>().Phases);
        Near.Equal(143 / 6.0, oneRobotLeft.Plan.WorstCase, 1e-6);
        ExpectTerminated(planner);
    }

    [Fact]
    public void The_planner_answers_bad_input_and_cancellation_with_their_errors()
    {
        PlanRequest noRobots = new(MapGenerators.Ring(4), new PlanOptions { Robots = 0 }, null, default);
        Sys.ActorOf(PlannerActor.Props()).Tell(noRobots);
        Assert.IsType<InputException>(ExpectMsg<Status.Failure>().Cause);

        PlanRequest cancelled = new(MapGenerators.Grid(3, 4), new PlanOptions(), null, new(canceled: true));
        Sys.ActorOf(PlannerActor.Props()).Tell(cancelled);
        Assert.IsAssignableFrom<OperationCanceledException>(ExpectMsg<Status.Failure>().Cause);
    }

    [Fact]
    public void A_runner_reports_a_crashed_world_and_goes_on()
    {
        IActorRef runner = StartRunner(Plans.Ring(5), FaultyAgentActor.Crashing(replication: 3, times: 1));
        ExpectMsg(new RunnerReady(2));
        runner.Tell(new RunReplication(3));
        ExpectMsg(new ReplicationLost(3, "a wheel fell off", Crashed: true));
        runner.Tell(new RunReplication(3));
        Assert.Equal(5000, ExpectMsg<Finished>().Tally.Moves);
    }

    [Fact]
    public void A_runner_of_one_thread_plays_every_robot_of_every_world_on_it()
    {
        ConcurrentBag<int> threads = [];
        AgentFactory noting = FaultyAgentActor.Calling(_ => threads.Add(Environment.CurrentManagedThreadId));
        IActorRef runner = StartRunner(Plans.Ring(5, robots: 50), noting);
        runner.Tell(new RunReplication(0));
        runner.Tell(new RunReplication(1));
        Assert.Equal(2, ReceiveN(3).OfType<Finished>().Count());
        Assert.Single(threads.Distinct());
    }

    [Fact]
    public void A_runner_offers_no_more_worlds_than_fit_in_memory()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(5), Short);
        Sys.ActorOf(RunnerActor.Props(setup, threads: 8, TestActor, WorldActor.LocalAgents, maxWorlds: 3));
        ExpectMsg(new RunnerReady(3));
    }

    [Theory]
    [InlineData(20_000, 0.01, "fewer robots")]
    [InlineData(1, 300_000, "Lower --rate")]
    public void A_world_too_large_for_the_memory_is_refused_with_the_remedy_that_fits(
        int robots, double rate, string remedy)
    {
        Plan plan = Plans.Ring(5, robots);
        Schedule schedule = Plans.SetupOf(plan, Short with { Rate = rate }).Schedule;
        var refusal = Assert.Throws<SimulationException>(() => WorldMemory.WorldsThatFit(plan, schedule, 32e6));
        Assert.Contains(remedy, refusal.Message);
        Assert.Contains("32 MB are allowed", refusal.Message);
        Assert.Equal(1, WorldMemory.WorldsThatFit(plan, schedule, 150e6));
        Assert.True(WorldMemory.WorldsThatFit(plan, schedule, 16e9) > 16);
    }

    [Fact]
    public async Task A_crashed_agents_replication_is_rerun_and_the_result_does_not_change()
    {
        Plan plan = Plans.Reversible();
        Assert.Equal(await RunWithCrashes(0), await RunWithCrashes(2));
        var failure = await Assert.ThrowsAsync<SimulationException>(() => RunWithCrashes(3));
        Assert.Contains("crashed 3 times: a wheel fell off", failure.Message);

        async Task<byte[]> RunWithCrashes(int times)
        {
            using SimulationRun run = new(plan, Short, default);
            Func<IActorRef, Props> runner = run.Local(FaultyAgentActor.Crashing(replication: 2, times));
            return ResultFile.ToBytes(plan, await run.RunAsync(Sys, runner, null, default));
        }
    }

    [Fact]
    public void A_host_reports_robots_that_crash_to_their_world_and_fails_at_the_third()
    {
        Peer home = new("akka://elsewhere", 1);
        WorldSetup setup = Plans.SetupOf(Plans.Ring(5), Short);
        Props props = RemoteAgentRouterActor.Props(setup, delivery: TestActor, threads: 1);
        IActorRef router = ChildActorOf(props, Actors.QuietSupervision(_ => Directive.Stop));
        Akka.TestKit.TestProbe watcher = CreateTestProbe();
        watcher.Watch(router);
        for (int proxy = 1; proxy <= 3; proxy++)
        {
            // There is no robot -1, so its agent cannot start.
            RemoteWindow window = new(proxy, Replication: 0, FirstRobot: -1, Stride: 9, Window: 0, Start: 0, End: 10);
            router.Tell(new ReceivedFromPeer(home, window));
            SendToPeer report = ExpectMsg<SendToPeer>();
            Assert.Equal(home, report.To);
            Assert.Equal(proxy, Assert.IsType<RemoteAgentFailed>(report.Message).ProxyId);
        }
        watcher.ExpectTerminated(router);
    }

    private IActorRef StartRunner(Plan plan, AgentFactory agents) =>
        Sys.ActorOf(RunnerActor.Props(Plans.SetupOf(plan, Short), threads: 1, TestActor, agents));
}
