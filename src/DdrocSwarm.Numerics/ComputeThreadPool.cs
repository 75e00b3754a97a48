namespace DdrocSwarm.Numerics;

/// <summary>
/// The threads that a computation may use, and the token that stops it. Callers cut work into pieces by its size alone
/// and give each piece its own output, so the number of threads never changes a result.
/// </summary>
internal sealed class ComputeThreadPool(int threads, CancellationToken cancellation = default)
{
    // Fewer arithmetic operations than this take about as long as waking another thread.
    private const double MinParallelWork = 2e6;

    private volatile ParallelLoop? _currentLoop;
    private int _workerCount;

    public static ComputeThreadPool Serial { get; } = new(1);

    public int Threads => threads;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The pool for work inside a piece that is already running beside others.</summary>
    public ComputeThreadPool OneThread => threads == 1 ? this : new ComputeThreadPool(1, cancellation);

    /// <summary>This pool where the work, in arithmetic operations, repays waking another thread.</summary>
    public ComputeThreadPool SizedFor(double work) => work < MinParallelWork ? OneThread : this;

    /// <summary>Begins the pieces in order, each on whichever thread comes first.</summary>
    public void Run(int pieces, Action<int> piece) => Run(pieces, queues: 1, piece);

    /// <summary>
    /// Gives each thread the same stretch of the pieces in every such loop, until one runs out and helps the others.
    /// Data then stay in one core's cache from loop to loop.
    /// </summary>
    public void RunWithAffinity(int pieces, Action<int> piece) => Run(pieces, Math.Min(threads, pieces), piece);

    /// <summary>Runs over 0 to <paramref name="count"/> in ranges of a fixed width, given as start and end.</summary>
    public void Ranges(int count, int width, Action<int, int> range) =>
        Run((count + width - 1) / width, index => range(index * width, Math.Min(count, (index + 1) * width)));

    /// <summary>The same by <see cref="RunWithAffinity"/>, for ranges that take about equally long.</summary>
    public void RangesWithAffinity(int count, int width, Action<int, int> range) => RunWithAffinity(
        (count + width - 1) / width, index => range(index * width, Math.Min(count, (index + 1) * width)));

    public T[] Map<T>(int pieces, Func<int, T> piece)
    {
        T[] results = new T[pieces];
        Run(pieces, index => results[index] = piece(index));
        return results;
    }

    private void Run(int pieces, int queues, Action<int> piece)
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

        ParallelLoop loop = new(pieces, queues, piece, cancellation);
        _currentLoop = loop;
        EnsureWorkers(Math.Min(threads, pieces) - 1);
        loop.RunToCompletion();
    }

    private void EnsureWorkers(int wanted)
    {
        while (true)
        {
            int present = Volatile.Read(ref _workerCount);
            if (present >= wanted)
                return;
            if (TryAddWorker(present))
                ThreadPool.UnsafeQueueUserWorkItem(RunWorker, present + 1, preferLocal: false);
        }
    }

    private bool TryAddWorker(int present) =>
        Interlocked.CompareExchange(ref _workerCount, present + 1, present) == present;

    // A worker lingers for the next loop. The caller works too, so a loop is finished even if no worker ever comes.
    private void RunWorker(int thread)
    {
        ParallelLoop? finished = null;
        Func<bool> hasNewLoop = () => _currentLoop != finished;
        while (true)
        {
            while (ParallelLoop.SpinUntil(hasNewLoop))
            {
                finished = _currentLoop!;
                finished.RunPieces(thread);
            }

            // A loop posted just now may have counted on this worker, so it looks once more after signing off.
            int others = Interlocked.Decrement(ref _workerCount);
            if (!hasNewLoop() || !TryAddWorker(others))
                return;
        }
    }
}
