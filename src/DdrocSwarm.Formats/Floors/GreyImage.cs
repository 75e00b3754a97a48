namespace DdrocSwarm.Formats;

/// <summary>An image as shades from 0 for black to 255 for white, row by row from the top.</summary>
internal sealed class GreyImage
{
    /// <summary>As many as 5,000 by 5,000. Making a map takes about 40 bytes for each.</summary>
    public const int MaxPixels = 25_000_000;

    /// <summary>Squared distances in pixels must fit in 32 bits.</summary>
    public const int MaxSide = 30_000;

    /// <summary>Makes a black image. Decoders call this with the size in the header, before they read a pixel.</summary>
    public GreyImage(long width, long height)
    {
        if (width < 1 || height < 1)
            throw Damaged("its header gives it no pixels");
        if (width > MaxSide || height > MaxSide || width * height > MaxPixels)
        {
            throw new InputException(
                Text.Of($"The image has {width:N0} by {height:N0} pixels, and the limit is {MaxPixels:N0} in all ")
                    + Text.Of($"and {MaxSide:N0} on a side."),
                "Crop it, or scale it down and raise 'resolution' to match.");
        }
        Width = (int)width;
        Height = (int)height;
        Shades = new byte[width * height];
        Translucent = new bool[width * height];
    }

    public int Width { get; }

    public int Height { get; }

    public byte[] Shades { get; }

    /// <summary>For each pixel, whether it is less than fully opaque.</summary>
    public bool[] Translucent { get; }

    /// <summary>Decodes a PGM or PNG file, which is told from its content.</summary>
    public static GreyImage Decode(byte[] bytes)
    {
        if (PngImage.Recognises(bytes))
            return PngImage.Decode(bytes);
        if (PgmImage.Recognises(bytes))
            return PgmImage.Decode(bytes);
        throw new InputException("The image is neither PGM nor PNG.", "Save it as one of those.");
    }

    /// <summary>Turns a colour into grey by the weights of Rec. 601, as Nav2's map server does.</summary>
    public static byte Luma(int red, int green, int blue) => (byte)((299 * red + 587 * green + 114 * blue + 500) / 1000);

    public static InputException Damaged(string how) =>
        new($"The image is damaged: {how.TrimEnd('.')}.", "Copy it again, or save it again as PGM or PNG.");
}
