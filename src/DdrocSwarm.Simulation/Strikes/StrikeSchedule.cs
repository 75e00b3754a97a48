using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>Where and how often the watching intruder strikes. It is stored in checkpoints.</summary>
/// <param name="Replications">He strikes in so many replications, from the first on.</param>
/// <param name="Points">His strike points. The first is the plan's weakest, unless that is beyond testing.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StrikeSchedule([property: Key(0)] int Replications, [property: Key(1)] StrikePoint[] Points);

/// <summary>A moment that the intruder waits for, and the site that he then attacks.</summary>
/// <param name="Phase">The phase whose plan he attacks.</param>
/// <param name="Patrol">The patrol that answers for the site. Only its robots can meet him.</param>
/// <param name="Site">The site.</param>
/// <param name="Attack">How long he needs there.</param>
/// <param name="State">He starts as a robot reaches this state,</param>
/// <param name="Move">and takes the move with this index; null if he starts before it has chosen.</param>
/// <param name="Strikes">How often he strikes in one replication.</param>
/// <param name="IsWatched">Whether he looks for the moment in the robots' tracks before he has it staged.</param>
/// <param name="IsWeakest">Whether no point of the phase gives him a better chance.</param>
/// <param name="LeastChance">What the chains prove of each of these strikes. Only the judge reads it.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StrikePoint(
    [property: Key(0)] int Phase,
    [property: Key(1)] int Patrol,
    [property: Key(2)] int Site,
    [property: Key(3)] double Attack,
    [property: Key(4)] int State,
    [property: Key(5)] int? Move,
    [property: Key(6)] int Strikes,
    [property: Key(7)] bool IsWatched,
    [property: Key(8)] bool IsWeakest,
    [property: Key(9)] double LeastChance)
{
    /// <summary>The theory takes times this close, relatively, for equal, and sums of times are rounded.</summary>
    private const double TimeTolerance = 1e-6;

    /// <summary>A visit meets him up to this long after he starts. His last instant is included.</summary>
    [IgnoreMember]
    public double TimeLimit => Attack * (1 + TimeTolerance);
}

/// <summary>The strikes at one point. It is stored in checkpoints.</summary>
/// <param name="Watched">Those made on the robots' own tracks.</param>
/// <param name="Staged">Those for which the robots were put at the point.</param>
/// <param name="Met">How many of both a robot met in time.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StrikeTally(
    [property: Key(0)] long Watched,
    [property: Key(1)] long Staged,
    [property: Key(2)] long Met)
{
    public static StrikeTally None { get; } = new(0, 0, 0);

    [IgnoreMember]
    public long Strikes => Watched + Staged;

    public bool IsPossible() => Watched >= 0 && Staged >= 0 && Met >= 0 && Met <= Strikes;

    public StrikeTally Plus(StrikeTally other) => new(Watched + other.Watched, Staged + other.Staged, Met + other.Met);
}
