using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace DdrocSwarm.Numerics;

/// <summary>Numbered pieces of work, each taken by whichever thread comes first. After an error or a cancellation the rest are skipped.</summary>
internal sealed class ParallelLoop(int pieces, Action<int> piece, CancellationToken cancellation)
{
    /// <summary>How long an idle thread spins before it sleeps. Waking one costs about as much as a whole step of a dense kernel.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(0.5);

    private readonly TaskCompletionSource _done = new();
    private Exception? _error;
    private int _taken, _finished;

    public bool HasPieces => Volatile.Read(ref _taken) < pieces;

    /// <summary>Spins for a short while at most, and says whether the condition came true.</summary>
    public static bool Await(Func<bool> condition)
    {
        SpinWait spin = default;
        for (long start = Stopwatch.GetTimestamp(); !condition(); spin.SpinOnce(sleep1Threshold: -1))
        {
            if (Stopwatch.GetElapsedTime(start) > Patience)
                return false;
        }
        return true;
    }

    public void Work()
    {
        for (int index; HasPieces && (index = Interlocked.Increment(ref _taken) - 1) < pieces;)
        {
            try
            {
                if (Volatile.Read(ref _error) is null && !cancellation.IsCancellationRequested)
                    piece(index);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref _error, error, null);
            }
            if (Interlocked.Increment(ref _finished) == pieces)
                _done.SetResult();
        }
    }

    /// <summary>Works until no piece is left, waits for those that others took, and throws the first error.</summary>
    public void Finish()
    {
        Work();
        if (!Await(() => _done.Task.IsCompleted))
            _done.Task.Wait(CancellationToken.None);
        if (_error is not null)
            ExceptionDispatchInfo.Throw(_error);
        cancellation.ThrowIfCancellationRequested();
    }
}
