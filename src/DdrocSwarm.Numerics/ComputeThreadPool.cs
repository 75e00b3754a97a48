namespace DdrocSwarm.Numerics;

/// <summary>
/// The threads that a computation may use, and the token that stops it. Callers cut work into pieces by its size alone
/// and give each piece its own output, so the number of threads never changes a result.
/// </summary>
internal sealed class ComputeThreadPool(int threads, CancellationToken cancellation = default)
{
    private volatile ParallelLoop? _latest;
    private int _helpers;

    public static ComputeThreadPool Serial { get; } = new(1);

    public CancellationToken Cancellation => cancellation;

    /// <summary>The pool for work inside a piece that is already running beside others.</summary>
    public ComputeThreadPool OneThread => threads == 1 ? this : new ComputeThreadPool(1, cancellation);

    /// <summary>This pool where the work, in arithmetic operations, repays waking another thread.</summary>
    public ComputeThreadPool SizedFor(double work) => work < 2e6 ? OneThread : this;

    public void Run(int pieces, Action<int> piece)
    {
        if (threads == 1 || pieces <= 1)
        {
            for (int index = 0; index < pieces; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                piece(index);
            }
            return;
        }

        ParallelLoop workload = _latest = new ParallelLoop(pieces, piece, cancellation);
        for (int wanted = Math.Min(threads, pieces) - 1, present; (present = Volatile.Read(ref _helpers)) < wanted;)
        {
            if (Interlocked.CompareExchange(ref _helpers, present + 1, present) == present)
                ThreadPool.UnsafeQueueUserWorkItem(static pool => pool.Help(), this, preferLocal: false);
        }
        workload.Finish();
    }

    /// <summary>Runs over 0 to <paramref name="count"/> in ranges of a fixed width, given as start and end.</summary>
    public void Ranges(int count, int width, Action<int, int> range) =>
        Run((count + width - 1) / width, index => range(index * width, Math.Min(count, (index + 1) * width)));

    public T[] Map<T>(int pieces, Func<int, T> piece)
    {
        T[] results = new T[pieces];
        Run(pieces, index => results[index] = piece(index));
        return results;
    }

    // A helper lingers for the next workload. The caller works too, so a workload is done even if no helper ever comes.
    private void Help()
    {
        do
        {
            while (ParallelLoop.Await(() => _latest!.HasPieces))
                _latest!.Work();
        }
        while (StillNeeded());
    }

    // A workload posted just now may have counted on this helper, so it looks once more after signing off.
    private bool StillNeeded() =>
        Interlocked.Decrement(ref _helpers) is var others && _latest!.HasPieces && Interlocked.CompareExchange(ref _helpers, others + 1, others) == others;
}
