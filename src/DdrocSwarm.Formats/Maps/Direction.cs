namespace DdrocSwarm.Formats;

/// <summary>Which ways a link leads, seen from the end that the file names first.</summary>
[Flags]
internal enum Direction
{
    None = 0,
    Forward = 1,
    Backward = 2,
    Both = Forward | Backward,
}
