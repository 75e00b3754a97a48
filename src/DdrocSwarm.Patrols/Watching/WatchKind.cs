namespace DdrocSwarm.Patrols;

/// <summary>What the watching intruder sees before he starts.</summary>
public enum WatchKind
{
    /// <summary>He sees which link the robot takes, as a person who waits a second does.</summary>
    Departure,

    /// <summary>He starts as the robot reaches a site, before it has chosen its way.</summary>
    Arrival,
}
