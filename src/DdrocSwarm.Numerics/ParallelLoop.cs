using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// Numbered pieces of work, dealt in runs to one or more queues. A thread takes pieces from the front of its own queue,
/// and then from the back of the others. After an error or a cancellation the rest are skipped.
/// </summary>
internal sealed class ParallelLoop
{
    // Queues lie this many longs apart, so that no two share a cache line.
    private const int QueueSpacing = 16;

    // How long an idle thread keeps its core, and how long it then offers it to others before it sleeps. Waking one
    // costs about as much as a whole step of a dense kernel.
    private static readonly TimeSpan BusyTimeout = TimeSpan.FromMilliseconds(0.05);
    private static readonly TimeSpan SpinTimeout = TimeSpan.FromMilliseconds(0.5);

    private readonly Action<int> _piece;
    private readonly CancellationToken _cancellation;
    private readonly TaskCompletionSource _done = new();
    private readonly int _queueCount;

    // A queue holds its first piece in the low half and its end in the high half, so that both change at once.
    // The count of unfinished pieces follows the queues.
    private readonly long[] _counters;
    private Exception? _error;

    public ParallelLoop(int pieces, int queues, Action<int> piece, CancellationToken cancellation)
    {
        _piece = piece;
        _cancellation = cancellation;
        _queueCount = queues;
        _counters = new long[(queues + 2) * QueueSpacing];
        for (int queue = 0; queue < queues; queue++)
            Counter(queue) = (long)pieces * (queue + 1) / queues << 32 | (long)pieces * queue / queues;
        Counter(queues) = pieces;
    }

    /// <summary>Spins for a short while at most, and says whether the condition came true.</summary>
    public static bool SpinUntil(Func<bool> condition)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            TimeSpan waited = Stopwatch.GetElapsedTime(start);
            if (waited > SpinTimeout)
                return false;
            if (waited > BusyTimeout)
                Thread.Yield();
            else
                Thread.SpinWait(1);
        }
        return true;
    }

    /// <summary>Takes and runs pieces until none is left. Its number gives a thread its queue.</summary>
    public void RunPieces(int thread)
    {
        int taken = 0;
        for (int turn = 0; turn < _queueCount; turn++)
        {
            for (; TryTake((thread + turn) % _queueCount, fromFront: turn == 0, out int index); taken++)
                RunPiece(index);
        }
        if (taken > 0 && Interlocked.Add(ref Counter(_queueCount), -taken) == 0)
            _done.SetResult();
    }

    /// <summary>Works until no piece is left, waits for those that others took, and throws the first error.</summary>
    public void RunToCompletion()
    {
        RunPieces(thread: 0);
        if (!SpinUntil(() => Volatile.Read(ref Counter(_queueCount)) == 0))
            _done.Task.Wait(CancellationToken.None);
        if (_error is not null)
            ExceptionDispatchInfo.Throw(_error);
        _cancellation.ThrowIfCancellationRequested();
    }

    private ref long Counter(int number) => ref _counters[(number + 1) * QueueSpacing];

    private bool TryTake(int queue, bool fromFront, out int index)
    {
        while (true)
        {
            long state = Volatile.Read(ref Counter(queue));
            (int first, int end) = ((int)state, (int)(state >> 32));
            index = fromFront ? first : end - 1;
            if (first == end)
                return false;
            long rest = fromFront ? state + 1 : state - (1L << 32);
            if (Interlocked.CompareExchange(ref Counter(queue), rest, state) == state)
                return true;
        }
    }

    private void RunPiece(int index)
    {
        try
        {
            if (Volatile.Read(ref _error) is null && !_cancellation.IsCancellationRequested)
                _piece(index);
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _error, error, null);
        }
    }
}
