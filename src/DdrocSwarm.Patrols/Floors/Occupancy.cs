namespace DdrocSwarm.Patrols;

/// <summary>What a cell of a floor plan holds. All but free cells stop both the robot and its sight.</summary>
internal enum Occupancy : byte
{
    Unknown,
    Free,
    Occupied,
    KeepOut,
}
