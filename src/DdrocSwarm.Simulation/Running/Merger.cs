namespace DdrocSwarm.Simulation;

/// <summary>
/// Takes tallies in any order, any number of times, and merges each once in order of index. Whether to stop is
/// decided after every merge from the merged ones alone, so no timing can change the result.
/// </summary>
/// <param name="totals">Where the tallies go.</param>
/// <param name="options">They say when to stop.</param>
/// <param name="doubtful">Asked when the precision is reached: whether the verdict needs a second look.</param>
internal sealed class Merger(Totals totals, SimulationOptions options, Func<bool>? doubtful = null) : IMerger
{
    /// <summary>Fewer replications than this estimate their own spread too poorly to stop on.</summary>
    public const int Fewest = 64;

    /// <summary>Four times the replications double a real error, in standard errors, and halve a fluke.</summary>
    public const int SecondLook = 4;

    private readonly Dictionary<int, Tally> _early = [];

    public Totals Totals => totals;

    public int Merged => totals.Replications;

    public bool Done { get; private set; }

    /// <summary>How many replications the run will take, as far as can be told.</summary>
    public int Expected { get; private set; } = options.Replications ?? Fewest;

    /// <summary>How many replications had been merged when a second look was called for.</summary>
    public int? DoubtedAt { get; private set; }

    /// <summary>No replication from this index on can be needed.</summary>
    public int Limit => options.Replications ?? int.MaxValue;

    public bool Has(int replication) => replication < totals.Replications || _early.ContainsKey(replication);

    public void Add(Tally tally)
    {
        if (!Has(tally.Replication))
            _early.Add(tally.Replication, tally);
        while (!Done && _early.Remove(totals.Replications, out Tally? next))
        {
            totals.Add(next);
            if (options.Replications is null)
                UpdateExpected();
            Done = totals.Replications >= Expected;
        }
    }

    public SimulationProgress Progress(int workers) =>
        new(totals.Replications, Expected, totals.Moves, totals.Intervals(), workers);

    private void UpdateExpected()
    {
        double needed = Math.Max(Math.Ceiling(totals.Needed(options.Precision)), Fewest);
        if (totals.Replications >= needed && DoubtedAt is null && doubtful?.Invoke() == true)
            DoubtedAt = totals.Replications;
        Expected = (int)Math.Min(Math.Max(needed, (double)SecondLook * DoubtedAt ?? 0), int.MaxValue);
    }
}
