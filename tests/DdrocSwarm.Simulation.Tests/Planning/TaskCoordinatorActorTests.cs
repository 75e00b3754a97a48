using System.Threading.Channels;
using Akka.Actor;
using Akka.TestKit;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>The coordinator of planning tasks, with probes for its runners.</summary>
public class TaskCoordinatorActorTests : ActorTests
{
    private readonly Channel<(int Index, ITaskReport Report)> _reports = Channel.CreateUnbounded<(int, ITaskReport)>();
    private readonly IActorRef _coordinator;

    public TaskCoordinatorActorTests() =>
        _coordinator = Sys.ActorOf(TaskCoordinatorActor.Props(_ => Props.Empty, _ => { }, new()));

    [Fact]
    public async Task A_lost_workers_task_goes_to_another_and_a_repeated_result_counts_once()
    {
        TestProbe lost = AddRunner(threads: 1);
        TestProbe other = AddRunner(threads: 1);
        Submit(tasks: 3);
        Assert.Equal(0, lost.ExpectMsg<AssignTask>().Id);
        Assert.Equal(1, other.ExpectMsg<AssignTask>().Id);
        Complete(other, 1, 1);
        Assert.Equal(2, other.ExpectMsg<AssignTask>().Id);
        Sys.Stop(lost);
        Complete(other, 2);
        Assert.Equal(0, other.ExpectMsg<AssignTask>().Id);
        Complete(other, 0);
        await ExpectAnswers(1, 2, 0);
    }

    [Fact]
    public async Task A_crash_is_retried_elsewhere_and_a_refusal_is_an_answer()
    {
        TestProbe sick = AddRunner(threads: 1);
        TestProbe healthy = AddRunner(threads: 1);
        Submit(tasks: 1);
        sick.Send(_coordinator, new TaskCrashed(sick.ExpectMsg<AssignTask>().Id, "no memory"));
        TaskRefused refusal = new(healthy.ExpectMsg<AssignTask>().Id, "cause", "remedy");
        healthy.Send(_coordinator, refusal);
        Assert.Equal((0, refusal), await _reports.Reader.ReadAsync());
    }

    [Fact]
    public void Few_tasks_are_spread_over_the_workers_and_share_their_threads()
    {
        TestProbe[] runners = [AddRunner(threads: 4), AddRunner(threads: 4)];
        Submit(tasks: 2);
        Assert.All(runners, runner => Assert.Equal(4, runner.ExpectMsg<AssignTask>().Threads));
    }

    [Fact]
    public void The_rest_of_an_abandoned_batch_is_not_handed_out()
    {
        _coordinator.Tell(new AbandonBatch(Submit(tasks: 2)));
        Submit(tasks: 1);
        Assert.Equal(2, AddRunner(threads: 1).ExpectMsg<AssignTask>().Id);
    }

    private TaskBatch Submit(int tasks)
    {
        TaskBatch batch = new(new byte[tasks][], _reports.Writer);
        _coordinator.Tell(batch);
        return batch;
    }

    private TestProbe AddRunner(int threads)
    {
        TestProbe runner = CreateTestProbe();
        runner.Send(_coordinator, new RunnerReady(threads, Worker: runner.Ref.Path.Name));
        return runner;
    }

    private void Complete(TestProbe runner, params int[] ids)
    {
        foreach (int id in ids)
            runner.Send(_coordinator, new TaskCompleted(id, []));
    }

    private async Task ExpectAnswers(params int[] indices)
    {
        foreach (int index in indices)
            Assert.Equal(index, (await _reports.Reader.ReadAsync()).Index);
    }
}
