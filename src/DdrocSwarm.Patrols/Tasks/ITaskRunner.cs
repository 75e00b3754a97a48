using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Where planning tasks run: on this machine, or on others. Any number of threads may call it.</summary>
internal interface ITaskRunner
{
    /// <summary>The result of each task. If one refuses its input, its error is thrown here.</summary>
    /// <param name="tasks">The tasks, which may run in any order.</param>
    /// <param name="pool">The caller's own threads, and the token that stops the work.</param>
    /// <param name="onShare">Hears about what share of all the tasks is done.</param>
    /// <param name="onResult">Is given each result as it comes, with the index of its task.</param>
    TResult[] Run<TResult>(
        IReadOnlyList<IPlanTask<TResult>> tasks,
        ComputeThreadPool pool,
        Action<double>? onShare = null,
        Action<int, TResult>? onResult = null) where TResult : class;

    /// <summary>Runs searches that hand out tasks of their own, enough at a time to keep the runner busy.</summary>
    T[] SideBySide<T>(int searches, ComputeThreadPool pool, Func<int, T> search);
}
