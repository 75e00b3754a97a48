using System.Runtime.ExceptionServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The threads that a computation may use, and the token that stops it. Callers cut work into pieces by its size alone
/// and give each piece its own output, so the number of threads never changes a result.
/// </summary>
internal sealed class Crew(int threads, CancellationToken cancellation = default)
{
    public static Crew Single { get; } = new(1);

    public CancellationToken Cancellation => cancellation;

    /// <summary>The crew for work inside a piece that is already running beside others.</summary>
    public Crew Alone => threads == 1 ? this : new Crew(1, cancellation);

    /// <summary>This crew where the work, in arithmetic operations, repays waking another thread.</summary>
    public Crew For(double work) => work < 2e6 ? Alone : this;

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

        int next = -1, workers = Math.Min(threads, pieces);
        try
        {
            Parallel.For(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation }, _ =>
            {
                for (int index; (index = Interlocked.Increment(ref next)) < pieces && !cancellation.IsCancellationRequested;)
                    piece(index);
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
        cancellation.ThrowIfCancellationRequested();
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
}
