using System.Threading.Channels;
using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>To the task coordinator: run these, and report on each by its index among them.</summary>
internal sealed record TaskBatch(byte[][] Tasks, ChannelWriter<(int Index, ITaskReport Report)> Reports);

/// <summary>To the task coordinator: nobody waits for the rest of this batch.</summary>
internal sealed record AbandonBatch(TaskBatch Batch) : IDeadLetterSuppression;

/// <summary>
/// Hands planning tasks to workers as they have room, and runs again whatever is lost. Each task is answered once. Its
/// one child supplies the runners.
/// </summary>
/// <param name="runnerSource">Makes that child, for this actor.</param>
/// <param name="onWorkers">Hears how many workers there are.</param>
/// <param name="failure">Is given the error after which no task will be answered.</param>
internal sealed class TaskCoordinatorActor(
    Func<IActorRef, Props> runnerSource, Action<int> onWorkers, TaskCompletionSource<Exception> failure) : UntypedActor
{
    private readonly WorkLedger _ledger = new("Planning task", Context.GetLogger());
    private readonly Dictionary<int, (TaskBatch Batch, int Index)> _unanswered = [];
    private int _submitted;

    public static Props Props(
        Func<IActorRef, Props> runnerSource, Action<int> onWorkers, TaskCompletionSource<Exception> failure) =>
        Actors.Props(() => new TaskCoordinatorActor(runnerSource, onWorkers, failure));

    protected override void PreStart() => Context.ActorOf(runnerSource(Self), "runners");

    protected override void PostStop() =>
        failure.TrySetResult(new SimulationException("The actor system stopped before the plan was done."));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case TaskBatch batch:
                for (int index = 0; index < batch.Tasks.Length; index++)
                    _unanswered[_submitted++] = (batch, index);
                break;
            case AbandonBatch abandon:
                Abandon(abandon.Batch);
                break;
            case RunnerReady ready:
                Context.Watch(Sender);
                _ledger.AddRunner(Sender, ready);
                break;
            case Terminated terminated:
                _ledger.RemoveRunner(terminated.ActorRef);
                break;
            case TaskCrashed crash:
                _ledger.Lose(Sender, crash.Id, crash.Reason, crashed: true);
                break;
            case ITaskReport report:
                OnReport(report);
                break;
            case AbortRun abort:
                failure.TrySetResult(abort.Error);
                break;
        }
        onWorkers(_ledger.Runners);
        _ledger.Assign(_submitted, _unanswered.ContainsKey, Start);
    }

    private void Abandon(TaskBatch batch)
    {
        foreach (int id in _unanswered.Keys.Where(id => _unanswered[id].Batch == batch).ToArray())
            _unanswered.Remove(id);
    }

    private void OnReport(ITaskReport report)
    {
        if (_unanswered.TryGetValue(report.Id, out (TaskBatch Batch, int Index) task))
            task.Batch.Reports.TryWrite((task.Index, report));
        if (report is TaskAdvanced)
            return;
        _unanswered.Remove(report.Id);
        _ledger.Finish(Sender, report.Id);
    }

    // Where there are fewer tasks than threads, each may use several.
    private void Start(IActorRef runner, int id)
    {
        (TaskBatch batch, int index) = _unanswered[id];
        int threads = (int)Math.Ceiling((double)_ledger.Capacity / batch.Tasks.Length);
        runner.Tell(new AssignTask(id, batch.Tasks[index], threads));
    }
}
