using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Everything that fixes a replication besides the patrols. Times here run from 0, which is <see cref="Lead"/> before
/// the plan's own 0. It is stored in checkpoints, so a key never changes its meaning.
/// </summary>
/// <param name="Seed">Keys every random stream.</param>
/// <param name="Rate">Each adversary's incidents in a unit of time.</param>
/// <param name="Window">The most virtual time that one message covers.</param>
/// <param name="Lead">How much earlier than the plan's 0 the first phase starts, to be long enough to test.</param>
/// <param name="Edges">
/// Rising times from 0 to the horizon. Incidents are tallied by the period between two of them in which they appear.
/// </param>
/// <param name="Phases">Each phase's periods; a plan without breakdowns has one.</param>
/// <param name="Sources">The adversaries.</param>
/// <param name="ReplayStart">When the stretch begins that the first replication records.</param>
/// <param name="ReplayEnd">When it ends.</param>
/// <param name="Strikes">The watching intruder; null for a plan that states no chance against him.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Schedule(
    [property: Key(0)] long Seed,
    [property: Key(1)] double Rate,
    [property: Key(2)] double Window,
    [property: Key(3)] double Lead,
    [property: Key(4)] double[] Edges,
    [property: Key(5)] PhaseTimes[] Phases,
    [property: Key(6)] IncidentSource[] Sources,
    [property: Key(7)] double ReplayStart,
    [property: Key(8)] double ReplayEnd,
    [property: Key(9)] StrikeSchedule? Strikes = null)
{
    /// <summary>The epochs of an adversary that learns or switches, within the first steady stretch.</summary>
    public const int Epochs = 8;

    /// <summary>How many robots the replay shows.</summary>
    public const int ReplayRobots = 32;

    [IgnoreMember]
    public double Horizon => Edges[^1];

    /// <summary>The end of the first steady stretch, in which visits and the distribution are tallied.</summary>
    [IgnoreMember]
    public double MainEnd => Phases[0].SteadyTo;

    /// <summary>The periods between two of the edges.</summary>
    public Range Periods(double from, double to) => Array.BinarySearch(Edges, from)..Array.BinarySearch(Edges, to);
}

/// <summary>When a phase begins and ends, and the stretch of it in which its plan's delays hold.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PhaseTimes(
    [property: Key(0)] double Start,
    [property: Key(1)] double SteadyFrom,
    [property: Key(2)] double SteadyTo,
    [property: Key(3)] double End)
{
    [IgnoreMember]
    public bool HasSteadyStretch => SteadyTo > SteadyFrom;
}
