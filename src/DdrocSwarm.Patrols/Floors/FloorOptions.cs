namespace DdrocSwarm.Patrols;

/// <summary>The robot that a floor plan is turned into a map for.</summary>
/// <param name="RobotRadius">How far its centre stays from obstacles, in metres.</param>
/// <param name="Range">How far it sees, in metres.</param>
/// <param name="Start">A point in the space to patrol; null for the largest space.</param>
internal sealed record FloorOptions(
    double RobotRadius = FloorOptions.DefaultRobotRadius,
    double Range = FloorOptions.DefaultRange,
    Position? Start = null)
{
    public const double DefaultRobotRadius = 0.3;
    public const double DefaultRange = 5;

    public void Validate()
    {
        if (!(RobotRadius >= 0 && double.IsFinite(RobotRadius)))
            throw new InputException(Text.Of($"The robot's radius is {RobotRadius}."), "Use 0 metres or more.");
        if (!(Range > 0 && double.IsFinite(Range)))
            throw new InputException(Text.Of($"The range is {Range}."), "Use a finite number of metres above 0.");
    }
}
