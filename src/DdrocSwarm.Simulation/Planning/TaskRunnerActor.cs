using Akka.Actor;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Runs planning tasks on a worker, each on a thread of its own so that no dispatcher waits, and reports to its parent.
/// Stopping it cancels them.
/// </summary>
internal sealed class TaskRunnerActor(int threads) : UntypedActor, IDisposable
{
    /// <summary>A task's progress is sent whenever it has grown by this share.</summary>
    private const double ReportedShare = 0.05;

    private readonly CancellationTokenSource _stopping = new();

    public static Props Props(int threads) => Actors.Props(() => new TaskRunnerActor(threads));

    public void Dispose() => _stopping.Dispose();

    protected override void PreStart() => Context.Parent.Tell(new ReadyToPlan(threads));

    protected override void PostStop()
    {
        _stopping.Cancel();
        Dispose();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case AssignTask assignment:
                IActorRef self = Self;
                ComputeThreadPool pool = new(Math.Clamp(assignment.Threads, 1, threads), _stopping.Token);
                new Thread(() => self.Tell(Run(assignment, pool, self))) { IsBackground = true }.Start();
                break;
            case ITaskReport:
                Context.Parent.Tell(message);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private static ITaskReport Run(AssignTask assignment, ComputeThreadPool pool, IActorRef listener)
    {
        double reported = 0;
        try
        {
            object result = TaskCodec.Read<IPlanTask<object>>(assignment.Task).Run(pool, ReportShare);
            return new TaskCompleted(assignment.Id, TaskCodec.Write(result));
        }
        catch (InputException refusal) when (!refusal.IsMemoryShortage)
        {
            return new TaskRefused(assignment.Id, refusal.Cause, refusal.Remedy);
        }
        catch (Exception error)
        {
            return new TaskCrashed(assignment.Id, ReasonOf(error.GetBaseException()));
        }

        void ReportShare(double share)
        {
            if (share < reported + ReportedShare)
                return;
            reported = share;
            listener.Tell(new TaskAdvanced(assignment.Id, share));
        }
    }

    private static string ReasonOf(Exception cause) => cause is OutOfMemoryException
        ? $"The memory ran out. Lower the worker's --threads, or {Limits.MoreMemory}."
        : cause.Message;
}
