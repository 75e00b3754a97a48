using System.Buffers.Binary;
using System.Numerics;

namespace DdrocSwarm.Formats;

/// <summary>
/// An append-only file of records, each behind its length and a CRC-32C. Whatever stops the writer, a reader gets every
/// whole record and nothing else. The file is locked while it is open.
/// </summary>
internal sealed class RecordLog(Stream stream) : IDisposable
{
    private const int Prefix = 8;

    private static ReadOnlySpan<byte> Magic => "ddroclog"u8;

    public static RecordLog Open(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new RecordLog(new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0));
    }

    /// <summary>Whether the file is such a log, or the torn beginning of one.</summary>
    public bool IsLog()
    {
        Span<byte> start = stackalloc byte[Magic.Length];
        stream.Position = 0;
        return Magic.StartsWith(start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]);
    }

    /// <summary>The whole records from the start. Afterwards the next record appended follows the last one read.</summary>
    public IEnumerable<byte[]> Read()
    {
        byte[] prefix = new byte[Prefix];
        for (long start = stream.Position = Magic.Length; start + Prefix <= stream.Length; start = stream.Position)
        {
            stream.ReadExactly(prefix);
            int length = BinaryPrimitives.ReadInt32LittleEndian(prefix);
            byte[] record = new byte[length > 0 && length <= stream.Length - stream.Position ? length : 0];
            stream.ReadExactly(record);
            if (record.Length == 0 || Checksum(record) != BinaryPrimitives.ReadUInt32LittleEndian(prefix.AsSpan(4)))
            {
                stream.Position = start;
                yield break;
            }
            yield return record;
        }
    }

    public void Clear()
    {
        stream.SetLength(0);
        stream.Position = 0;
        stream.Write(Magic);
    }

    /// <summary>Hands a record to the operating system in one write, so it outlives the process. Any torn tail is dropped first.</summary>
    public void Append(ReadOnlySpan<byte> record)
    {
        if (stream.Length > stream.Position)
            stream.SetLength(stream.Position);
        byte[] framed = new byte[Prefix + record.Length];
        BinaryPrimitives.WriteInt32LittleEndian(framed, record.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(framed.AsSpan(4), Checksum(record));
        record.CopyTo(framed.AsSpan(Prefix));
        stream.Write(framed);
    }

    public void Dispose() => stream.Dispose();

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        for (; bytes.Length >= 8; bytes = bytes[8..])
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            sum = BitOperations.Crc32C(sum, value);
        return ~sum;
    }
}
