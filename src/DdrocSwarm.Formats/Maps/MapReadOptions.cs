using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>
/// What a map's file does not say for itself. The options for a floor plan are refused on any other map. Any other
/// option that a format has no use for gets a note.
/// </summary>
public sealed record MapReadOptions
{
    /// <summary>The robot's speed in metres a second, which turns lengths into times.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Whether every row of an edge list is one-way.</summary>
    public bool Directed { get; init; }

    /// <summary>For a floor plan: the metres that the robot's centre keeps from obstacles. Null is 0.3.</summary>
    public double? RobotRadius { get; init; }

    /// <summary>For a floor plan: how many metres the robot sees. Null is 5.</summary>
    public double? Range { get; init; }

    /// <summary>For a floor plan: a point in the space to patrol, in the map's frame. Null is the largest.</summary>
    public Position? Start { get; init; }

    /// <summary>For a floor plan: the path of a Nav2 keep-out mask's YAML file.</summary>
    public string? KeepOut { get; init; }

    internal static void CheckSpeed(double speed)
    {
        if (!(speed > 0 && double.IsFinite(speed)))
        {
            throw new InputException(
                Text.Of($"The speed is {speed}."), "Use a finite number of metres a second above 0.");
        }
    }

    /// <summary>Notes each option that was given and is not among those that the kind of map uses.</summary>
    /// <param name="kind">The kind of map, as it stands in a sentence: "a matrix".</param>
    /// <param name="used">The options that it uses, as the tool spells them.</param>
    /// <param name="notes">Receives the notes.</param>
    internal void NoteUnused(string kind, string[] used, ICollection<string> notes)
    {
        RefuseFloorOptions(kind, used);
        foreach (string option in Given().Except(used))
            notes.Add($"{option} has no effect on {kind}.");
    }

    // A plan that ignored the size of the robot or a keep-out zone could be unsafe, so a note is not enough.
    private void RefuseFloorOptions(string kind, string[] used)
    {
        (string Name, bool IsGiven)[] options =
        [
            ("--robot-radius", RobotRadius is not null),
            ("--range", Range is not null),
            ("--start", Start is not null),
            ("--keep-out", KeepOut is not null),
        ];
        IEnumerable<string> given = options.Where(option => option.IsGiven).Select(option => option.Name);
        if (given.Except(used).FirstOrDefault() is { } name)
        {
            throw new InputException(
                $"{name} is for a floor plan, and this is {kind}, whose sites and links are already made.",
                "Leave it out, or give the YAML file of an occupancy map.");
        }
    }

    // The speed is not here, since it is the map's measure and not its format that decides whether it counts.
    private IEnumerable<string> Given()
    {
        if (Directed)
            yield return "--directed";
    }
}
