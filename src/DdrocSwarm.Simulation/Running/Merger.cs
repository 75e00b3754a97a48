namespace DdrocSwarm.Simulation;

/// <summary>
/// Takes tallies in any order, any number of times, and merges each once in order of index. Whether to stop is decided after
/// every merge from the merged ones alone, so no timing can change the result.
/// </summary>
internal sealed class Merger(Totals totals, SimulationOptions options)
{
    /// <summary>Fewer replications than this estimate their own spread too poorly to stop on.</summary>
    private const int Fewest = 64;

    private readonly Dictionary<int, Tally> _early = [];

    public Totals Totals => totals;

    public bool Done { get; private set; }

    /// <summary>How many replications the run will take, as far as can be told.</summary>
    public int Expected { get; private set; } = options.Replications ?? Fewest;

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
                Expected = (int)Math.Clamp(Math.Ceiling(totals.Needed(options.Precision)), Fewest, int.MaxValue);
            Done = totals.Replications >= Expected;
        }
    }
}
