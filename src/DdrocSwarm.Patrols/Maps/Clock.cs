namespace DdrocSwarm.Patrols;

/// <summary>How time passes.</summary>
public enum Clock
{
    /// <summary>
    /// Every move takes 1, incidents appear at whole steps, and a robot already there finds one at once.
    /// </summary>
    Steps,

    /// <summary>Moves take their travel time, and incidents appear at any instant.</summary>
    Seconds,
}
