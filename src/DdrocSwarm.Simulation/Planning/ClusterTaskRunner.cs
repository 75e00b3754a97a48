using System.Threading.Channels;
using Akka.Actor;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Runs the tasks of one plan or sweep on a cluster's workers. It asks for workers only at the first task, so a plan
/// that has none never waits for them.
/// </summary>
internal sealed class ClusterTaskRunner : ITaskRunner, IDisposable
{
    /// <summary>Each search keeps at least two tasks in hand, and a thread here that waits for them.</summary>
    private const int MostSearchesAtOnce = 64;

    private readonly TaskCompletionSource<Exception> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ActorSystem _system;
    private readonly Lazy<IActorRef> _coordinator;
    private readonly CancellationTokenSource _stopping;
    private volatile int _workers;

    public ClusterTaskRunner(ActorSystem system, Func<IActorRef, Props> runners, CancellationToken cancellation)
    {
        _system = system;
        _stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _coordinator = new(() => system.ActorOf(TaskCoordinatorActor.Props(runners, now => _workers = now, _failure)));
    }

    /// <summary>
    /// The token to plan with. Losing the workers cancels it too, so that the planner salvages what it has.
    /// </summary>
    public CancellationToken Cancellation => _stopping.Token;

    /// <summary>Why the workers can take no more tasks, if they cannot.</summary>
    public Exception? Failure => _failure.Task.IsCompleted ? _failure.Task.Result : null;

    /// <summary>How many workers take tasks; null until there has been a task.</summary>
    public int? Workers => _coordinator.IsValueCreated ? _workers : null;

    public TResult[] Run<TResult>(
        IReadOnlyList<IPlanTask<TResult>> tasks,
        ComputeThreadPool pool,
        Action<double>? onShare = null,
        Action<int, TResult>? onResult = null) where TResult : class
    {
        var reports = Channel.CreateUnbounded<(int Index, ITaskReport Report)>();
        TaskBatch batch = new([.. tasks.Select(TaskCodec.Write)], reports.Writer);
        TResult[] results = new TResult[tasks.Count];
        MeanShare done = new(tasks.Count, onShare);
        int left = tasks.Count;
        _coordinator.Value.Tell(batch);
        try
        {
            while (left > 0)
                Take(Next(reports.Reader, pool.Cancellation));
            return results;
        }
        finally
        {
            if (left > 0)
                _coordinator.Value.Tell(new AbandonBatch(batch));
        }

        void Take((int Index, ITaskReport Report) next)
        {
            switch (next.Report)
            {
                case TaskAdvanced advanced:
                    done.Raise(next.Index, advanced.Share);
                    break;
                case TaskRefused refused:
                    throw new InputException(refused.Cause, refused.Remedy);
                case TaskCompleted completed:
                    results[next.Index] = TaskCodec.Read<TResult>(completed.Result);
                    left--;
                    onResult?.Invoke(next.Index, results[next.Index]);
                    done.Raise(next.Index, 1);
                    break;
            }
        }
    }

    // The searches mostly wait, so they get threads of their own: blocking the shared pool would starve the actors.
    public T[] SideBySide<T>(int searches, ComputeThreadPool pool, Func<int, T> search)
    {
        T[] results = new T[searches];
        ParallelLoop loop = new(searches, queues: 1, index => results[index] = search(index), pool.Cancellation);
        for (int helper = 1; helper < Math.Min(searches, MostSearchesAtOnce); helper++)
            new Thread(() => loop.RunPieces(thread: 0)) { IsBackground = true }.Start();
        if (searches > 0)
            loop.RunToCompletion();
        return results;
    }

    public void Dispose()
    {
        if (_coordinator.IsValueCreated)
            _system.Stop(_coordinator.Value);
        _stopping.Dispose();
    }

    private T Next<T>(ChannelReader<T> reports, CancellationToken cancellation)
    {
        Task<T> next = reports.ReadAsync(cancellation).AsTask();
        if (Task.WaitAny([next, _failure.Task], cancellation) != 0)
            _stopping.Cancel();
        _stopping.Token.ThrowIfCancellationRequested();
        return next.GetAwaiter().GetResult();
    }
}
