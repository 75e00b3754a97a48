using System.Collections.Concurrent;
using Akka.Actor;
using Akka.TestKit;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>A patrol agent that crashes on a given window, as often as its fuse allows.</summary>
internal sealed class FaultyAgent(Props real, Func<bool> blows) : UntypedActor
{
    private readonly IActorRef _real = Context.ActorOf(real);

    public static AgentFactory AgentFactory(int victim, int times) => (setup, replication, monitor) => WorldActor.LocalAgents(setup, replication, monitor)
        .Select(agent => replication != victim ? agent : Actors.Props(() => new FaultyAgent(agent, () => Interlocked.Decrement(ref times) >= 0)));

    protected override void OnReceive(object message)
    {
        if (message is Window { Index: 2 } && blows())
            throw new InvalidOperationException("a wheel fell off");
        _real.Forward(message);
    }
}

public class RunningActorTests : ActorTests
{
    private static readonly SimulationOptions Short = new() { Replications = 6, Horizon = 5000 };

    [Fact]
    public void The_planner_answers_with_a_plan_for_each_phase_and_stops()
    {
        IActorRef planner = Watch(Sys.ActorOf(PlannerActor.Props()));
        planner.Tell(new PlanRequest(MapGenerators.Ring(12), Plans.Plain with { Robots = 2, Breakdowns = [new(0, 500, null)] }, null, default));
        Near.Equal(143 / 6.0, Assert.Single(ExpectMsg<Plan>().Phases).Plan.WorstCase, 1e-6);
        ExpectTerminated(planner);
    }

    [Fact]
    public void The_planner_answers_bad_input_and_cancellation_with_their_errors()
    {
        Sys.ActorOf(PlannerActor.Props()).Tell(new PlanRequest(MapGenerators.Ring(4), new PlanOptions { Robots = 0 }, null, default));
        Assert.IsType<InputException>(ExpectMsg<Status.Failure>().Cause);
        Sys.ActorOf(PlannerActor.Props()).Tell(new PlanRequest(MapGenerators.Grid(3, 4), new PlanOptions(), null, new CancellationToken(canceled: true)));
        Assert.IsAssignableFrom<OperationCanceledException>(ExpectMsg<Status.Failure>().Cause);
    }

    [Fact]
    public void A_runner_reports_a_crashed_world_and_goes_on()
    {
        IActorRef runner = Sys.ActorOf(RunnerActor.Props(Plans.SetupOf(Plans.Ring(5), Short), 1, TestActor, FaultyAgent.AgentFactory(victim: 3, times: 1)));
        ExpectMsg(new RunnerReady(2));
        runner.Tell(new RunReplication(3));
        ExpectMsg(new ReplicationLost(3, "a wheel fell off", Crashed: true));
        runner.Tell(new RunReplication(3));
        Assert.Equal(5000, ExpectMsg<Finished>().Tally.Moves);
    }

    [Fact]
    public void A_lane_is_one_thread()
    {
        ConcurrentDictionary<int, bool> threads = [];
        IActorRef runner = Sys.ActorOf(RunnerActor.Props(Plans.SetupOf(Plans.Ring(5, robots: 50), Short), 1, TestActor, (setup, replication, monitor) =>
            WorldActor.LocalAgents(setup, replication, monitor)
                .Select(agent => Actors.Props(() => new FaultyAgent(agent, () => threads[Environment.CurrentManagedThreadId] = false)))));
        Array.ForEach([new RunReplication(0), new RunReplication(1)], runner.Tell);
        Assert.Equal(2, ReceiveN(3).OfType<Finished>().Count());
        Assert.Single(threads);
    }

    [Fact]
    public async Task A_crashed_agents_replication_is_rerun_and_the_result_does_not_change()
    {
        Plan plan = Plans.Reversible();
        Assert.Equal(await Run(null), await Run(FaultyAgent.AgentFactory(victim: 2, times: 2)));
        Assert.Contains("crashed 3 times: a wheel fell off",
            (await Assert.ThrowsAsync<SimulationException>(() => Run(FaultyAgent.AgentFactory(victim: 2, times: 3)))).Message);

        async Task<byte[]> Run(AgentFactory agentFactory)
        {
            using SimulationRun trial = new(plan, Short, default);
            return ResultFile.ToBytes(plan, await trial.RunAsync(Sys, trial.Local(agentFactory), null, default));
        }
    }

    [Fact]
    public async Task The_coordinator_drops_repeats_and_hands_a_lost_runners_work_to_another()
    {
        SimulationOptions options = Short with { Replications = 3 };
        WorldSetup setup = Plans.SetupOf(Plans.Ring(5), options);
        Finished[] done = [.. Enumerable.Range(0, 3).Select(replication =>
        {
            ChildActorOf(WorldActor.Props(setup, replication, WorldActor.LocalAgents));
            return ExpectMsg<Finished>();
        })];
        (Merger merger, List<int> kept, TaskCompletionSource outcome) = (new(new Totals(setup.Schedule, 5, 1), options), [], new());
        IActorRef coordinator = Sys.ActorOf(CoordinatorActor.Props(merger, tally => kept.Add(tally.Replication), _ => Props.Empty, null, outcome));
        (TestProbe first, TestProbe second) = (CreateTestProbe(), CreateTestProbe());

        first.Send(coordinator, new RunnerReady(2));
        Assert.Equal([new RunReplication(0), new RunReplication(1)], first.ReceiveN(2).Cast<RunReplication>());
        first.Send(coordinator, done[1]);
        first.Send(coordinator, done[1]);
        first.ExpectMsg(new RunReplication(2));
        second.Send(coordinator, new RunnerReady(5));
        Sys.Stop(first);
        Assert.Equal([new RunReplication(0), new RunReplication(2)], second.ReceiveN(2).Cast<RunReplication>());
        Array.ForEach([done[2], done[1], done[0]], finished => second.Send(coordinator, finished));
        await outcome.Task;
        Assert.Equal([1, 2, 0], kept);
        Assert.Equal(3 * 5000, merger.Totals.Moves);
    }

    [Fact]
    public async Task A_full_disk_ends_the_run_with_its_error()
    {
        WorldSetup setup = Plans.SetupOf(Plans.Ring(5), Short);
        TaskCompletionSource outcome = new();
        Sys.ActorOf(CoordinatorActor.Props(new Merger(new Totals(setup.Schedule, 5, 1), Short), _ => throw new IOException("No space left"),
            coordinator => RunnerActor.Props(setup, 1, coordinator, WorldActor.LocalAgents), null, outcome));
        await Assert.ThrowsAsync<IOException>(() => outcome.Task);
    }
}
