namespace DdrocSwarm.Numerics.Tests;

public class ComputeThreadPoolTests
{
    [Fact]
    public void Every_piece_of_every_job_runs_once_on_no_more_threads_than_allowed()
    {
        ComputeThreadPool pool = new(3);
        int busy = 0;
        for (int job = 0; job < 5000; job++)
        {
            int[] runs = new int[job % 9];
            pool.Run(runs.Length, piece =>
            {
                Assert.InRange(Interlocked.Increment(ref busy), 1, 3);
                Interlocked.Increment(ref runs[piece]);
                Interlocked.Decrement(ref busy);
            });
            Assert.All(runs, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public void A_worker_comes_for_every_job()
    {
        // Neither piece can end until another thread has taken the other.
        ComputeThreadPool pool = new(2);
        using Barrier both = new(2);
        for (int job = 0; job < 200; job++)
            pool.Run(2, _ => Assert.True(both.SignalAndWait(TimeSpan.FromMinutes(1))));
    }

    [Fact]
    public void A_piece_may_use_its_own_pool()
    {
        ComputeThreadPool pool = new(4);
        int[][] rows = pool.Map(20, outer => pool.Map(20, inner => 20 * outer + inner));
        Assert.Equal(Enumerable.Range(0, 400), rows.SelectMany(row => row));
    }

    [Fact]
    public void The_error_of_a_piece_is_passed_on()
    {
        Assert.Throws<FormatException>(() => new ComputeThreadPool(3).Run(10, piece =>
        {
            if (piece == 7)
                throw new FormatException();
        }));
    }

    [Fact]
    public void Cancelling_skips_the_pieces_not_yet_begun()
    {
        using CancellationTokenSource stop = new();
        int begun = 0;
        Assert.Throws<OperationCanceledException>(() => new ComputeThreadPool(2, stop.Token).Run(1000, _ =>
        {
            stop.Cancel();
            Interlocked.Increment(ref begun);
        }));
        Assert.InRange(begun, 1, 2);
    }
}
