using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>The delays of one adversary's incidents.</summary>
public sealed record AdversaryResult
{
    internal AdversaryResult(string name, long incidents, double? theory, Estimate? measured, bool inBall, bool agrees) =>
        (Name, Incidents, Theory, Measured, InBall, Agrees) = (name, incidents, theory, measured, inBall, agrees);

    /// <summary>The adversary's name, unique within the result.</summary>
    public string Name { get; }

    /// <summary>How many incidents it drew.</summary>
    public long Incidents { get; }

    /// <summary>The mean delay that the plan claims for it; null for one that learns, which must only stay under the worst case.</summary>
    public double? Theory { get; }

    /// <summary>The mean delay measured; null if it drew no incident.</summary>
    public Estimate? Measured { get; }

    /// <summary>Whether its distribution lies in the ball. The worst case is no guarantee against one that does not.</summary>
    public bool InBall { get; }

    /// <summary>Whether the measured mean passes the test against the theory, which is stricter about false alarms than the interval.</summary>
    public bool Agrees { get; }

    /// <summary>The median and the 95th and 99th percentiles.</summary>
    internal ImmutableArray<Quantile> Quantiles { get; init; } = [];

    /// <summary>The chance of a delay at least as long as each of a rising list of times.</summary>
    internal ImmutableArray<TailPoint> Tail { get; init; } = [];

    /// <summary>For an adversary that learns, its mean delay in each successive epoch; otherwise empty.</summary>
    internal ImmutableArray<Estimate> Epochs { get; init; } = [];
}

/// <summary>The delay that a share <paramref name="Level"/> of incidents do not exceed. The theory is null where none was worked out.</summary>
internal sealed record Quantile(double Level, double? Theory, Estimate Measured);

/// <summary>The chance of a delay of at least <paramref name="Delay"/>. The theory is null where none was worked out.</summary>
internal sealed record TailPoint(double Delay, double? Theory, Estimate Measured);
