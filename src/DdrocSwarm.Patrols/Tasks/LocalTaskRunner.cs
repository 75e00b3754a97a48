using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Runs tasks on the caller's own threads.</summary>
internal sealed class LocalTaskRunner : ITaskRunner
{
    public static LocalTaskRunner Instance { get; } = new();

    public TResult[] Run<TResult>(
        IReadOnlyList<IPlanTask<TResult>> tasks,
        ComputeThreadPool pool,
        Action<double>? onShare = null,
        Action<int, TResult>? onResult = null) where TResult : class
    {
        MeanShare done = new(tasks.Count, onShare);
        ComputeThreadPool each = tasks.Count == 1 ? pool : pool.OneThread;
        return pool.Map(tasks.Count, index =>
        {
            TResult result = tasks[index].Run(each, share => done.Raise(index, share));
            onResult?.Invoke(index, result);
            done.Raise(index, 1);
            return result;
        });
    }

    public T[] SideBySide<T>(int searches, ComputeThreadPool pool, Func<int, T> search) => pool.Map(searches, search);
}
