using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace DdrocSwarm.Formats;

/// <summary>Decodes PNG of any colour type and depth.</summary>
internal static class PngImage
{
    private const int SignatureBytes = 8;

    // A chunk is its length, its type, its data and a checksum.
    private const int FieldBytes = 4;
    private const int ChunkOverhead = 3 * FieldBytes;

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes is [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A, ..];

    public static GreyImage Decode(byte[] bytes)
    {
        GreyImage grey = FromHeader(bytes);
        using Image<Rgba32> image = Load(bytes);
        for (int row = 0; row < grey.Height; row++)
        {
            int index = row * grey.Width;
            foreach (Rgba32 pixel in image.DangerousGetPixelRowMemory(row).Span)
            {
                grey.Shades[index] = GreyImage.Luma(pixel.R, pixel.G, pixel.B);
                grey.Translucent[index] = pixel.A < byte.MaxValue;
                index++;
            }
        }
        return grey;
    }

    // The decoder would take a file that is cut off, and would let a second header replace the size in the first.
    private static GreyImage FromHeader(byte[] bytes)
    {
        GreyImage? image = null;
        ReadOnlySpan<byte> rest = bytes.AsSpan(SignatureBytes);
        while (rest.Length >= ChunkOverhead)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (length > rest.Length - ChunkOverhead)
                break;
            ReadOnlySpan<byte> type = rest.Slice(FieldBytes, FieldBytes);
            ReadOnlySpan<byte> data = rest.Slice(2 * FieldBytes, (int)length);
            bool isHeader = type.SequenceEqual("IHDR"u8) && length >= 2 * FieldBytes;
            if (isHeader != (image is null))
                throw GreyImage.Damaged("it does not have one header, at its start");
            image ??= new GreyImage(
                BinaryPrimitives.ReadUInt32BigEndian(data), BinaryPrimitives.ReadUInt32BigEndian(data[FieldBytes..]));
            if (type.SequenceEqual("IEND"u8))
                return image;
            rest = rest[(ChunkOverhead + (int)length)..];
        }
        throw GreyImage.Damaged("it ends before its last pixel");
    }

    private static Image<Rgba32> Load(byte[] bytes)
    {
        try
        {
            return Image.Load<Rgba32>(bytes, new PngDecoder { IgnoreMetadata = true });
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The decoder reports damage by exceptions of many types.
            throw GreyImage.Damaged(error.Message);
        }
    }
}
