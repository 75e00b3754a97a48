namespace DdrocSwarm.Patrols;

/// <summary>One transition of a patrol: along a link, or a stay.</summary>
/// <param name="From">The state it leaves.</param>
/// <param name="To">The state it reaches.</param>
/// <param name="Probability">The chance that a robot in the state takes it.</param>
/// <param name="Time">How long it takes; 1 in steps.</param>
public readonly record struct Move(int From, int To, double Probability, double Time);
