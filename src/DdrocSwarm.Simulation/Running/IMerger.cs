namespace DdrocSwarm.Simulation;

/// <summary>Where a coordinator puts its tallies, and learns how many more are needed.</summary>
internal interface IMerger
{
    /// <summary>How many replications have been merged, which are those of the lowest indices.</summary>
    int Merged { get; }

    bool Done { get; }

    /// <summary>No replication from this index on is to be started for now.</summary>
    int Limit { get; }

    bool Has(int replication);

    /// <summary>Takes tallies in any order, any number of times.</summary>
    void Add(Tally tally);

    SimulationProgress Progress(int workers);
}
