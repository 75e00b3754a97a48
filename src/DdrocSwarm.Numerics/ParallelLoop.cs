using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// Numbered pieces of work, each taken by whichever thread comes first. After an error or a cancellation the rest are
/// skipped.
/// </summary>
internal sealed class ParallelLoop(int pieces, Action<int> piece, CancellationToken cancellation)
{
    // How long an idle thread spins before it sleeps. Waking one costs about as much as a whole step of a dense kernel.
    private static readonly TimeSpan SpinTimeout = TimeSpan.FromMilliseconds(0.5);

    private readonly TaskCompletionSource _done = new();
    private Exception? _error;
    private int _taken;
    private int _finished;

    public bool HasPieces => Volatile.Read(ref _taken) < pieces;

    /// <summary>Spins for a short while at most, and says whether the condition came true.</summary>
    public static bool SpinUntil(Func<bool> condition)
    {
        SpinWait spin = default;
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            if (Stopwatch.GetElapsedTime(start) > SpinTimeout)
                return false;
            spin.SpinOnce(sleep1Threshold: -1);
        }
        return true;
    }

    /// <summary>Takes and runs pieces until none is left.</summary>
    public void RunPieces()
    {
        while (HasPieces)
        {
            int index = Interlocked.Increment(ref _taken) - 1;
            if (index >= pieces)
                return;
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
    public void RunToCompletion()
    {
        RunPieces();
        if (!SpinUntil(() => _done.Task.IsCompleted))
            _done.Task.Wait(CancellationToken.None);
        if (_error is not null)
            ExceptionDispatchInfo.Throw(_error);
        cancellation.ThrowIfCancellationRequested();
    }
}
