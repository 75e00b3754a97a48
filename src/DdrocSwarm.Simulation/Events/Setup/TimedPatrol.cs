using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>A plan's chain with the times that its moves take under the conditions of the day.</summary>
internal sealed class TimedPatrol
{
    /// <param name="patrol">The chain as it was planned.</param>
    /// <param name="planned">The conditions whose dwell its times include.</param>
    /// <param name="actual">The conditions of the day.</param>
    public TimedPatrol(Patrol patrol, RobotConditions planned, RobotConditions actual)
    {
        Chain = Patrol.FromMoves(patrol.States, patrol.Moves.Select(Retimed), patrol.Robots);
        Choices = AliasTable.Of(Chain);
        if (patrol.Offsets.IsEmpty)
            return;

        Lap lap = new(Chain);
        double stretch = lap.Time / new Lap(patrol).Time;
        Chain = Chain.WithOffsets([.. patrol.Offsets.Select(offset => offset * stretch)]);
        if (patrol.Robots > 1)
        {
            Lap = lap;
            Slack = SlackFor(lap, actual);
        }

        Move Retimed(Move move)
        {
            int site = patrol.States[move.To];
            return move with { Time = move.Time + (actual.DwellAt(site) - planned.DwellAt(site)) };
        }
    }

    public Patrol Chain { get; }

    /// <summary>Draws one of the chain's moves from a state.</summary>
    public AliasTable Choices { get; }

    /// <summary>The lap, if several robots keep step on it.</summary>
    public Lap? Lap { get; }

    /// <summary>How far a robot may be ahead of the slowest before it waits.</summary>
    public double Slack { get; }

    public Step StepOf(Move move) => Step.Move(Chain.States[move.To], move.Time);

    // With slack s and spacing g, uneven gaps add about (s/g)² to the delay. Waiting adds about v/s, where v is the
    // variance that a robot's lag gains in a second. The sum is least near s³ = v g².
    private double SlackFor(Lap lap, RobotConditions actual)
    {
        double variance = Chain.Moves.Sum(
            move => actual.Variance(Chain.States[move.From], Chain.States[move.To], move.Time));
        double varianceRate = variance / lap.Time;
        double spacing = lap.Time / Chain.Robots;
        return SignificantDigits.Two(Math.Cbrt(varianceRate * spacing * spacing));
    }
}
