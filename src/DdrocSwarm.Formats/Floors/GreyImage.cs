namespace DdrocSwarm.Formats;

/// <summary>An image as shades from 0 for black to 255 for white, row by row from the top.</summary>
internal sealed class GreyImage
{
    /// <summary>Makes a black image. Decoders give it the size in the header before they read a pixel.</summary>
    public GreyImage(long width, long height)
    {
        FileLimits.RequireImageSize(width, height);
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

    public static GreyImage Read(Stream stream)
    {
        if (!stream.CanSeek)
            throw new InputException("The image is a pipe or a device.", "Save it to a file first.");
        if (stream.Length > FileLimits.Bytes)
        {
            string limits = Text.Of($"{FileLimits.Bytes >> 20} MB and {FileLimits.ImagePixels:N0} pixels");
            string cause = Text.Of($"The image has {stream.Length >> 20:N0} MB, and the limits are {limits}.");
            throw new InputException(cause, "Crop it, or scale it down and raise 'resolution' to match.");
        }
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Decode(bytes);
    }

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
    public static byte Luma(int red, int green, int blue) =>
        (byte)((299 * red + 587 * green + 114 * blue + 500) / 1000);

    public static InputException Damaged(string how) =>
        new($"The image is damaged: {how.TrimEnd('.')}.", "Copy it again, or save it again as PGM or PNG.");
}
