namespace DdrocSwarm.Formats;

/// <summary>What a map's file does not say for itself. An option that its format has no use for gets a note.</summary>
public sealed record MapReadOptions
{
    /// <summary>The robot's speed in metres a second, which turns lengths into times.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Whether every row of an edge list is one-way.</summary>
    public bool Directed { get; init; }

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
        foreach (string option in Given().Except(used))
            notes.Add($"{option} has no effect on {kind}.");
    }

    // The speed is not here, since it is the map's measure and not its format that decides whether it counts.
    private IEnumerable<string> Given()
    {
        if (Directed)
            yield return "--directed";
    }
}
