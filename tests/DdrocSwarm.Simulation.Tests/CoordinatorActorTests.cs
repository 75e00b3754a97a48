using Akka.Actor;
using Akka.TestKit;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>The coordinator of a run of three replications, with probes for its runners.</summary>
public class CoordinatorActorTests : ActorTests
{
    private static readonly SimulationOptions Options = new() { Replications = 3, Horizon = 5000 };

    private readonly WorldSetup _setup = Plans.SetupOf(Plans.Ring(5), Options);
    private readonly TaskCompletionSource _outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<int> _checkpointed = [];
    private readonly Merger _merger;
    private IActorRef _coordinator;

    public CoordinatorActorTests() => _merger = new Merger(new Totals(_setup.Schedule, 5, 1), Options);

    [Fact]
    public async Task Repeats_are_dropped_and_a_lost_runners_work_goes_to_another()
    {
        StartCoordinator();
        TestProbe first = AddRunner(capacity: 2);
        ExpectAssigned(first, 0, 1);
        Finish(first, 1, 1);
        ExpectAssigned(first, 2);
        TestProbe second = AddRunner(capacity: 5);
        Sys.Stop(first);
        ExpectAssigned(second, 0, 2);
        Finish(second, 2, 1, 0);

        await _outcome.Task;
        Assert.Equal([1, 2, 0], _checkpointed);
        Assert.Equal(3 * 5000, _merger.Totals.Moves);
    }

    [Fact]
    public async Task What_crashes_on_one_worker_waits_for_another_and_three_crashes_in_a_row_retire_the_worker()
    {
        StartCoordinator();
        TestProbe sick = AddRunner(capacity: 3);
        ExpectAssigned(sick, 0, 1, 2);
        TestProbe healthy = AddRunner(capacity: 1);
        Crash(sick, 0, 1, 2);
        // Had any of them been sent back to it, that would have come first.
        Assert.Contains("no memory", sick.ExpectMsg<RetireRunner>().Reason);
        for (int replication = 0; replication < 3; replication++)
        {
            ExpectAssigned(healthy, replication);
            Finish(healthy, replication);
        }
        await _outcome.Task;
    }

    [Fact]
    public async Task However_many_sick_workers_come_first_a_healthy_one_finishes_the_run()
    {
        StartCoordinator();
        for (int worker = 0; worker < 4; worker++)
        {
            TestProbe sick = AddRunner(capacity: 1);
            for (int attempt = 0; attempt < 3; attempt++)
            {
                ExpectAssigned(sick, 0);
                Crash(sick, 0);
            }
            sick.ExpectMsg<RetireRunner>();
        }
        TestProbe healthy = AddRunner(capacity: 3);
        ExpectAssigned(healthy, 0, 1, 2);
        Finish(healthy, 0, 1, 2);
        await _outcome.Task;
    }

    [Fact]
    public async Task A_full_disk_ends_the_run_with_its_error()
    {
        StartCoordinator(checkpoint: _ => throw new IOException("No space left"));
        Finish(AddRunner(capacity: 1), 0);
        await Assert.ThrowsAsync<IOException>(() => _outcome.Task);
    }

    private static void ExpectAssigned(TestProbe runner, params int[] replications)
    {
        foreach (int replication in replications)
            runner.ExpectMsg(new RunReplication(replication));
    }

    private void StartCoordinator(Action<Tally> checkpoint = null)
    {
        checkpoint ??= tally => _checkpointed.Add(tally.Replication);
        _coordinator = Sys.ActorOf(CoordinatorActor.Props(_merger, checkpoint, _ => Props.Empty, null, _outcome));
    }

    private TestProbe AddRunner(int capacity)
    {
        TestProbe runner = CreateTestProbe();
        runner.Send(_coordinator, new RunnerReady(capacity, Worker: runner.Ref.Path.Name));
        return runner;
    }

    private void Finish(TestProbe runner, params int[] replications)
    {
        foreach (int replication in replications)
        {
            ChildActorOf(WorldActor.Props(_setup, replication, WorldActor.LocalAgents));
            runner.Send(_coordinator, ExpectMsg<Finished>());
        }
    }

    private void Crash(TestProbe runner, params int[] replications)
    {
        foreach (int replication in replications)
            runner.Send(_coordinator, new ReplicationLost(replication, "no memory", Crashed: true));
    }
}
