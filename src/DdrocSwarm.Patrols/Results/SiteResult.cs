namespace DdrocSwarm.Patrols;

/// <summary>What was measured at one site.</summary>
public sealed record SiteResult
{
    internal SiteResult(long incidents, Estimate? delay, bool? agrees, Idleness? idleness)
    {
        Incidents = incidents;
        Delay = delay;
        Agrees = agrees;
        Idleness = idleness;
    }

    /// <summary>How many incidents fell on it.</summary>
    public long Incidents { get; }

    /// <summary>Their mean delay; null if fewer than two replications had one.</summary>
    public Estimate? Delay { get; }

    /// <summary>Whether that passes the test against the plan's delay; null if there were too few.</summary>
    public bool? Agrees { get; }

    /// <summary>The gaps between its visits; null if it was never visited twice in one replication.</summary>
    public Idleness? Idleness { get; }

    /// <summary>Its share of all visits in theory: π, for a single chain.</summary>
    internal double VisitShare { get; init; }

    /// <summary>Its share of all visits as measured.</summary>
    internal Estimate? MeasuredVisitShare { get; init; }
}

/// <summary>The time since a site's last visit, read at each visit as patrolling_sim does.</summary>
/// <param name="Mean">The mean gap between visits.</param>
/// <param name="Deviation">The standard deviation of the gaps seen.</param>
/// <param name="Maximum">The longest gap seen, which grows with the length of the run.</param>
public sealed record Idleness(Estimate Mean, double Deviation, double Maximum);
