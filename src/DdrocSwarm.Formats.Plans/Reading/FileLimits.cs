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

    /// <summary>As many as 5,000 by 5,000. Making a map takes about 40 bytes for each.</summary>
    public const int ImagePixels = 25_000_000;

    /// <summary>Squared distances in pixels must fit in 32 bits.</summary>
    public const int ImageSide = 30_000;

    public static void RequireImageSize(long width, long height)
    {
        string cause = Text.Of($"The image has {width:N0} by {height:N0} pixels");
        if (width < 1 || height < 1)
            throw new InputException($"{cause}.", "Save it again.");
        if (width > ImageSide || height > ImageSide || width * height > ImagePixels)
        {
            throw new InputException(
                Text.Of($"{cause}, and the limit is {ImagePixels:N0} in all and {ImageSide:N0} on a side."),
                "Crop it, or scale it down and raise 'resolution' to match.");
        }
    }
}
