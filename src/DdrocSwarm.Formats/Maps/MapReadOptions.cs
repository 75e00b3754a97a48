using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>
/// What a map's file does not say for itself. The options for a floor plan are refused on any other map. Any other
/// option that a format has no use for gets a note.
/// </summary>
public sealed record MapReadOptions
{
    /// <summary>The seconds that a lift takes to come, carry the robot and let it out, if nobody says.</summary>
    private const double DefaultLiftTime = 30;

    /// <summary>The robot's speed in metres a second, which turns lengths into times.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Whether every row of an edge list, or every line of GeoJSON, is one-way.</summary>
    public bool Directed { get; init; }

    /// <summary>For a floor plan: the metres that the robot's centre keeps from obstacles. Null is 0.3.</summary>
    public double? RobotRadius { get; init; }

    /// <summary>For a floor plan: how many metres the robot sees. Null is 5.</summary>
    public double? Range { get; init; }

    /// <summary>For a floor plan: a point in the space to patrol, in the map's frame. Null is the largest.</summary>
    public Position? Start { get; init; }

    /// <summary>For a floor plan: the path of a Nav2 keep-out mask's YAML file.</summary>
    public string? KeepOut { get; init; }

    /// <summary>The sheet of a workbook; null for the first with anything on it.</summary>
    public string? Sheet { get; init; }

    /// <summary>What GeoJSON's coordinates are; null to judge by the file.</summary>
    public CoordinateUnit? Coordinates { get; init; }

    /// <summary>Which ways of OpenStreetMap to use; null for those for walking.</summary>
    public StreetNetwork? Network { get; init; }

    /// <summary>The number of the fleet's graph in an Open-RMF building; null for the lowest.</summary>
    public int? Graph { get; init; }

    /// <summary>The vehicle type whose nodes and edges to take from a LIF layout; null for all types.</summary>
    public string? VehicleType { get; init; }

    /// <summary>The seconds that it takes to change level in Open-RMF and LIF; null for 30.</summary>
    public double? LiftTime { get; init; }

    /// <summary>Hears how far the survey of a floor plan is.</summary>
    internal IProgress<PlanProgress>? Progress { get; init; }

    internal double RideTime => LiftTime ?? DefaultLiftTime;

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

    /// <summary>Notes a time that was assumed for lifts, or one that was given for a map without any.</summary>
    /// <param name="ride">What takes that time, as the subject of a sentence; null if nothing does.</param>
    /// <param name="notes">Receives the note.</param>
    internal void NoteRides(string? ride, ICollection<string> notes)
    {
        if (ride is not null && LiftTime is null)
            notes.Add(Text.Of($"{ride} was given {DefaultLiftTime} s; set the real time with --lift-time."));
        if (ride is null && LiftTime is not null)
            notes.Add("--lift-time has no effect, as no link joins two levels.");
    }

    // The speed is not here, since it is the map's measure and not its format that decides whether it counts.
    private IEnumerable<string> Given()
    {
        if (Directed)
            yield return "--directed";
        if (Sheet is not null)
            yield return "--sheet";
        if (Coordinates is not null)
            yield return "--coordinates";
        if (Network is not null)
            yield return "--network";
        if (Graph is not null)
            yield return "--graph";
        if (VehicleType is not null)
            yield return "--vehicle-type";
        if (LiftTime is not null)
            yield return "--lift-time";
    }
}
