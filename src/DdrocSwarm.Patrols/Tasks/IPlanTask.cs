using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// A piece of planning whose result depends on its own fields alone, so it may be run anywhere and more than once.
/// A task and its result hold plain data. A field that only caches what the others imply is marked
/// <see cref="NonSerializedAttribute"/>, and is null in a copy.
/// </summary>
internal interface IPlanTask<out TResult> where TResult : class
{
    /// <param name="pool">The threads that it may use, and the token that stops it.</param>
    /// <param name="onShare">Hears about what share of the task is done, from 0 to 1.</param>
    TResult Run(ComputeThreadPool pool, Action<double> onShare);
}
