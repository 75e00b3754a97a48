namespace DdrocSwarm.Numerics.Tests;

public class ComputeThreadPoolTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_piece_of_every_job_runs_once_on_no_more_threads_than_allowed(bool withAffinity)
    {
        ComputeThreadPool pool = new(3);
        Action<int, Action<int>> run = withAffinity ? pool.RunWithAffinity : pool.Run;
        int busy = 0;
        for (int job = 0; job < 5000; job++)
        {
            int[] runs = new int[job % 9];
            run(runs.Length, piece =>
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
    public void With_affinity_each_of_five_threads_begins_on_a_stretch_of_its_own()
    {
        // No thread ends its first piece until all have begun one. The caller's is the first of all.
        using Barrier all = new(5);
        using ThreadLocal<int?> first = new(trackAllValues: true);
        new ComputeThreadPool(5).RunWithAffinity(50, piece =>
        {
            if (first.Value is not null)
                return;
            first.Value = piece;
            Assert.True(all.SignalAndWait(TimeSpan.FromMinutes(1)));
        });
        Assert.Equal(0, first.Value);
        Assert.Equal([0, 10, 20, 30, 40], first.Values.Order());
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
