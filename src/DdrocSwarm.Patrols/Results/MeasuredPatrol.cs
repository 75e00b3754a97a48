using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>
/// How a plan or a rule did. Where it left a site for good, its delays are lower bounds, and their intervals have no
/// upper end.
/// </summary>
public sealed class MeasuredPatrol
{
    internal const string PlanName = "plan";

    internal MeasuredPatrol(string name, Estimate worstCase, Estimate nominalDelay, ImmutableArray<Estimate?> delays)
    {
        Name = name;
        WorstCase = worstCase;
        NominalDelay = nominalDelay;
        Delays = delays;
    }

    /// <summary>"plan", or the rule's name.</summary>
    public string Name { get; }

    /// <summary>The mean delay under the distribution in the ball that is worst for it.</summary>
    public Estimate WorstCase { get; }

    /// <summary>The mean delay under the nominal distribution.</summary>
    public Estimate NominalDelay { get; }

    /// <summary>The mean delay at each site; null where no incident can fall.</summary>
    public ImmutableArray<Estimate?> Delays { get; }

    /// <summary>The mean over sites of the time between visits; null if the horizon held too few.</summary>
    public Estimate? Idleness { get; internal init; }

    /// <summary>The chance of meeting an intruder who learns when to strike; null if he had too few tries.</summary>
    public Estimate? IntruderMet => Strike?.Met;

    internal LearnedStrike? Strike { get; init; }

    internal double LongestIdleness { get; init; }

    /// <summary>The sites at which some incidents were never found.</summary>
    internal ImmutableArray<int> Abandoned { get; init; } = [];

    /// <summary>The share of the robots' time spent waiting to keep step.</summary>
    internal Estimate Waiting { get; init; }

    /// <summary>The share spent on a dock.</summary>
    internal Estimate Charging { get; init; }

    /// <summary>The least share of a full charge that any battery held; null without batteries.</summary>
    internal double? LowestCharge { get; init; }

    /// <summary>How often each link is taken in a unit of time.</summary>
    internal ImmutableArray<double> LinkUse { get; init; } = [];

    internal Replay? Replay { get; init; }
}

/// <summary>The strike that an intruder chose after watching.</summary>
/// <param name="Site">Where he strikes.</param>
/// <param name="Attack">How long he needs there.</param>
/// <param name="From">He starts as a robot leaves this site.</param>
/// <param name="To">And heads for this one.</param>
/// <param name="Met">How often he is met, on replications that he did not watch.</param>
internal sealed record LearnedStrike(int Site, double Attack, int From, int To, Estimate Met);
