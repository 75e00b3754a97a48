using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>World to a robot or the planner: your last step is over, and this is what you heard meanwhile.</summary>
internal sealed record Turn(double Time, RadioMessage[] Heard) : IDeadLetterSuppression;

/// <summary>The answer to a turn.</summary>
/// <param name="Step">What the sender does until its next turn.</param>
/// <param name="Broadcast">What it tells the others, if anything.</param>
/// <param name="Charge">The running time that its battery will hold after the step; infinite without one.</param>
internal sealed record Decision(Step Step, RadioMessage? Broadcast, double Charge = double.PositiveInfinity)
    : IDeadLetterSuppression;

internal enum StepKind
{
    Move,
    Wait,
    Charge,
}

/// <summary>One thing that a robot does. Only a move ends in a visit.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="To">The site at which a move ends.</param>
/// <param name="Time">How long it takes. A move's includes the dwell, and is only the mean under jitter.</param>
internal readonly record struct Step(StepKind Kind, int To, double Time)
{
    /// <summary>Stands for no site.</summary>
    public const int Nowhere = -1;

    public static Step Move(int to, double time) => new(StepKind.Move, to, time);

    public static Step Wait(double time) => new(StepKind.Wait, Nowhere, time);

    public static Step Charge(double time) => new(StepKind.Charge, Nowhere, time);
}

/// <summary>What goes over the radio, to everyone else.</summary>
internal abstract record RadioMessage;

/// <summary>What a robot says at each of its turns.</summary>
/// <param name="Robot">Who speaks.</param>
/// <param name="Time">When.</param>
/// <param name="Visited">The site that it has just visited, if any.</param>
/// <param name="Target">The site that it now sets out for, if any.</param>
/// <param name="IsAtWork">False from when it leaves for a dock until it is charged, and once it is broken.</param>
/// <param name="Lag">How it stands to its loop's timetable, if it is keeping one.</param>
internal sealed record StatusReport(int Robot, double Time, int Visited, int Target, bool IsAtWork, TimetableLag? Lag)
    : RadioMessage;

/// <summary>How far a robot is behind the timetable of the roster with a given version.</summary>
internal readonly record struct TimetableLag(int Version, double Time);

/// <summary>The planner's orders.</summary>
/// <param name="Version">It rises with every change.</param>
/// <param name="Posts">Each robot's post, or null for one that is thought to be away.</param>
internal sealed record Roster(int Version, Post?[] Posts) : RadioMessage;
