using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>The delays of one adversary's incidents.</summary>
public sealed record AdversaryResult
{
    internal AdversaryResult(string name, long incidents, double? theory, Estimate? measured, bool inBall, bool agrees)
    {
        Name = name;
        Incidents = incidents;
        Theory = theory;
        Measured = measured;
        InBall = inBall;
        Agrees = agrees;
    }

    /// <summary>The adversary's name, unique within the result.</summary>
    public string Name { get; }

    /// <summary>How many incidents it drew.</summary>
    public long Incidents { get; }

    /// <summary>
    /// The mean delay that the plan claims for it; null for one that learns, which must only stay under the worst case.
    /// </summary>
    public double? Theory { get; }

    /// <summary>The mean delay measured; null if fewer than two replications had an incident.</summary>
    public Estimate? Measured { get; }

    /// <summary>Whether its distribution lies in the ball. Outside it the worst case is no guarantee.</summary>
    public bool InBall { get; }

    /// <summary>
    /// Whether a mean was measured and passes its test, which raises fewer false alarms than the interval would.
    /// </summary>
    public bool Agrees { get; }

    /// <summary>The median and the 95th and 99th percentiles.</summary>
    internal ImmutableArray<Quantile> Quantiles { get; init; } = [];

    /// <summary>The chance of a delay at least as long as each of a rising list of times.</summary>
    internal ImmutableArray<TailPoint> Tail { get; init; } = [];

    /// <summary>For an adversary that learns, its mean delay in each successive epoch; otherwise empty.</summary>
    internal ImmutableArray<Estimate> Epochs { get; init; } = [];
}

/// <summary>The delay that a share of incidents do not exceed. The theory is null if not worked out.</summary>
internal sealed record Quantile(double Level, double? Theory, Estimate Measured);

/// <summary>The chance of a delay at least so long. The theory is null if not worked out.</summary>
internal sealed record TailPoint(double Delay, double? Theory, Estimate Measured);
