namespace DdrocSwarm.Patrols;

/// <summary>
/// Counts the work of one stage, from any number of threads, and reports the share done whenever that has grown by a
/// percent. Counting is cheap enough for any loop whose turn takes a microsecond.
/// </summary>
internal sealed class ProgressCounter
{
    private const int Percents = 100;

    private readonly IProgress<PlanProgress>? _progress;
    private readonly string _stage;
    private readonly long _total;
    private long _done;

    /// <summary>Reports that the stage has begun. The total is in any unit, and may be an estimate.</summary>
    public ProgressCounter(IProgress<PlanProgress>? progress, string stage, long total)
    {
        _progress = progress;
        _stage = stage;
        _total = Math.Max(total, 1);
        Report(0);
    }

    /// <summary>A counter that nobody watches.</summary>
    public static ProgressCounter Silent { get; } = new(null, "", 1);

    public void Add(long work = 1)
    {
        if (_progress is null)
            return;
        long done = Interlocked.Add(ref _done, work);
        if (PercentOf(done) > PercentOf(done - work))
            Report(PercentOf(done));
    }

    private int PercentOf(long done) => (int)Math.Min((double)Percents * done / _total, Percents);

    private void Report(int percent) =>
        _progress?.Report(PlanProgress.OfShare(_stage, (double)percent / Percents) with { Step = percent });
}
