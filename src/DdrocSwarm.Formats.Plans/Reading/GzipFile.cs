using System.IO.Compression;

namespace DdrocSwarm.Formats;

/// <summary>Unpacks gzip into memory, up to the limit on a file's size.</summary>
internal static class GzipFile
{
    private const int BufferSize = 1 << 16;

    // GZipStream takes a file that was cut off for a whole one. It goes on to a second member only after a complete
    // first one, so finding this text at the end, having packed it behind the file, shows that nothing is missing.
    private static ReadOnlySpan<byte> EndMark => "\0end of the archive\0"u8;

    public static bool IsGzip(Stream stream)
    {
        bool isGzip = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        return isGzip;
    }

    public static byte[] Unpack(Stream stream, string name)
    {
        RequireWithinLimit(stream.Length, name);
        using MemoryStream packed = new();
        stream.CopyTo(packed);
        using (GZipStream packer = new(packed, CompressionLevel.Fastest, leaveOpen: true))
            packer.Write(EndMark);
        packed.Position = 0;

        using GZipStream unpacker = new(packed, CompressionMode.Decompress);
        using MemoryStream unpacked = new();
        byte[] block = new byte[BufferSize];
        try
        {
            while (unpacker.Read(block) is > 0 and int read)
            {
                RequireWithinLimit(unpacked.Length + read, name);
                unpacked.Write(block, 0, read);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged(name);
        }
        ReadOnlySpan<byte> bytes = unpacked.GetBuffer().AsSpan(0, (int)unpacked.Length);
        return bytes.EndsWith(EndMark) ? bytes[..^EndMark.Length].ToArray() : throw Damaged(name);
    }

    private static void RequireWithinLimit(long length, string name)
    {
        if (length <= FileLimits.Bytes)
            return;
        string cause = Text.Of($"Unpacked, the file has more than {FileLimits.Bytes >> 20} MB.");
        throw new InputException(cause, "Unpack it first, or export a smaller area.", name);
    }

    private static InputException Damaged(string name) =>
        new("The file is compressed with gzip, and is damaged or cut off.", "Copy or download it again.", name);
}
