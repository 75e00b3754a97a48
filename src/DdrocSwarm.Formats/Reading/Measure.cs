namespace DdrocSwarm.Formats;

/// <summary>What the numbers on a file's links are.</summary>
internal enum Measure
{
    Steps,
    Seconds,
    Metres,
}
