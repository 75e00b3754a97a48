namespace DdrocSwarm.Patrols;

/// <summary>A family of chains.</summary>
public enum PatrolKind
{
    /// <summary>As likely to turn back as to go on. The design is convex, so it is certified.</summary>
    Reversible,

    /// <summary>Any transition matrix on the links.</summary>
    Directed,

    /// <summary>The state is the link just travelled, so the robot knows which way it is going.</summary>
    Heading,

    /// <summary>Several states a site, as many as the design has use for.</summary>
    Memory,
}

/// <summary>How several robots divide a map.</summary>
public enum TeamKind
{
    /// <summary>All follow one chain independently.</summary>
    Shared,

    /// <summary>Each has a connected zone and a chain of its own.</summary>
    Zones,

    /// <summary>
    /// Each zone has a fixed loop, on which one or more robots keep their <see cref="Patrol.Offsets"/>.
    /// Such a team is quick but predictable, and must keep time.
    /// </summary>
    Spaced,
}

/// <summary>What is proved of a plan.</summary>
public enum PlanStatus
{
    /// <summary>Certified: no reversible patrol with these visit shares beats it by more than the gap.</summary>
    Optimal,

    /// <summary>The best that a local search found. Its delays hold, but a better plan may exist.</summary>
    Local,

    /// <summary>A chain from elsewhere, with its exact delays.</summary>
    Evaluated,

    /// <summary>The solve ended before it reached the gap. The delays and any lower bound still hold.</summary>
    Stopped,
}
