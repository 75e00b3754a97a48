namespace DdrocSwarm.Formats;

/// <summary>Sizes past which a file is refused before it can exhaust the memory.</summary>
internal static class FileLimits
{
    /// <summary>GraphML, which is streamed, and plans, which must hold the largest patrol.</summary>
    public const int LargeBytes = 1 << 30;

    /// <summary>Every other file, and whatever comes through a pipe.</summary>
    public const int Bytes = 256 << 20;

    public const int Nesting = 64;
    public const int MatrixSites = 5_000;
    public const int LineLength = 1_000_000;
    public const int NameLength = 1_000;
}
