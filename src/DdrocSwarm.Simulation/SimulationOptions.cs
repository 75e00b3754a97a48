using System.Collections.Immutable;

namespace DdrocSwarm.Simulation;

/// <summary>How to simulate a plan. The defaults are those of the command line.</summary>
public sealed record SimulationOptions
{
    private const int MostAdversaries = 64;

    /// <summary>Up to here a double still tells whole steps apart.</summary>
    private const double LongestHorizon = 1e15;

    /// <summary>Fixes every random draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The sources of incidents, which all run at once.</summary>
    public ImmutableArray<Adversary> Adversaries { get; init; } = [Adversary.Worst, Adversary.Nominal];

    /// <summary>Replications are added until every 95% interval is within this share of its mean.</summary>
    public double Precision { get; init; } = 0.01;

    /// <summary>A fixed number of replications instead, at least 2.</summary>
    public int? Replications { get; init; }

    /// <summary>The virtual time for which a replication draws incidents; null to choose it from the plan.</summary>
    public double? Horizon { get; init; }

    /// <summary>Each adversary's incidents in a unit of time; null to choose it from the plan.</summary>
    public double? Rate { get; init; }

    /// <summary>How many threads run the actors. It never changes the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>A file that keeps each finished replication; null for none.</summary>
    public string? Checkpoint { get; init; }

    /// <summary>Whether to go on from what that file holds instead of starting it afresh.</summary>
    public bool Resume { get; init; }

    /// <summary>
    /// Whether to leave out the checks that work the plan's figures out again. Calibration does, to learn what the
    /// measurements catch by themselves.
    /// </summary>
    internal bool MeasureOnly { get; init; }

    internal void Check(int sites)
    {
        CheckAdversaries(sites);
        if (Precision is not (> 0 and < 1))
        {
            throw new InputException(
                Text.Of($"The precision is {Precision}."), "Use a share between 0 and 1, such as 0.01.");
        }
        if (Replications < 2)
        {
            throw new InputException(
                "An interval comes from the spread between replications, so one is not enough.",
                "Use at least 2 replications, and 30 or more for every test to apply.");
        }
        bool horizonFits = Horizon is null or (> 0 and <= LongestHorizon);
        bool rateFits = Rate is null or (> 0 and < double.PositiveInfinity);
        if (!horizonFits || !rateFits)
        {
            throw new InputException(
                "The horizon or the rate is out of range.",
                "Use a horizon above 0 and up to 1e15, and a finite rate above 0.");
        }
        if (Threads < 1)
            throw new InputException(Text.Of($"There are {Threads} threads."), "Use at least one.");
        if (Resume && Checkpoint is null)
            throw new InputException("There is no checkpoint to resume from.", "Name its file.");
    }

    private void CheckAdversaries(int sites)
    {
        if (Adversaries.Length is 0 or > MostAdversaries)
        {
            throw new InputException(
                Text.Of($"There are {Adversaries.Length} adversaries."), Text.Of($"Use from 1 to {MostAdversaries}."));
        }
        foreach (Adversary adversary in Adversaries)
        {
            if (!adversary.Weights.IsEmpty && adversary.Weights.Length != sites)
            {
                throw new InputException(
                    Text.Of($"'{adversary.Name}' has {adversary.Weights.Length} weights for {sites} sites."),
                    "Give one for each site.");
            }
        }
    }
}
