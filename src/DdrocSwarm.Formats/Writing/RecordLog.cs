using System.Buffers.Binary;
using System.Numerics;

namespace DdrocSwarm.Formats;

/// <summary>
/// An append-only file of records, each behind its length and a CRC-32C. Whatever stops the writer, a reader gets every
/// whole record and nothing else. The file is locked while it is open.
/// </summary>
internal sealed class RecordLog(Stream stream) : IDisposable
{
    private const int ChecksumOffset = sizeof(int);
    private const int PrefixBytes = ChecksumOffset + sizeof(uint);

    private static ReadOnlySpan<byte> Magic => "ddroclog"u8;

    /// <exception cref="FileInUseException">Another run has it open.</exception>
    public static RecordLog Open(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            FileStream file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            return new RecordLog(file);
        }
        catch (IOException error) when (FileErrors.IsLocked(error))
        {
            throw new FileInUseException(path, error);
        }
    }

    /// <summary>Whether the file is such a log, or the torn beginning of one.</summary>
    public bool IsLog()
    {
        Span<byte> start = stackalloc byte[Magic.Length];
        stream.Position = 0;
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Magic.StartsWith(start[..length]);
    }

    /// <summary>The whole records from the start. The next record appended follows the last one read.</summary>
    public IEnumerable<byte[]> Read()
    {
        long endOfWholeRecords = Magic.Length;
        stream.Position = endOfWholeRecords;
        while (ReadRecord() is { } record)
        {
            endOfWholeRecords = stream.Position;
            yield return record;
        }
        stream.Position = endOfWholeRecords;
    }

    public void Clear()
    {
        stream.SetLength(0);
        stream.Position = 0;
        stream.Write(Magic);
    }

    /// <summary>
    /// Hands a record to the operating system in one write, so it outlives the process. Any torn tail is dropped first.
    /// </summary>
    public void Append(ReadOnlySpan<byte> record)
    {
        if (stream.Length > stream.Position)
            stream.SetLength(stream.Position);
        byte[] framed = new byte[PrefixBytes + record.Length];
        BinaryPrimitives.WriteInt32LittleEndian(framed, record.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(framed.AsSpan(ChecksumOffset), Checksum(record));
        record.CopyTo(framed.AsSpan(PrefixBytes));
        stream.Write(framed);
    }

    public void Dispose() => stream.Dispose();

    /// <summary>The record at the stream's position, or null if it is torn or corrupt.</summary>
    private byte[]? ReadRecord()
    {
        if (stream.Position + PrefixBytes > stream.Length)
            return null;
        Span<byte> prefix = stackalloc byte[PrefixBytes];
        stream.ReadExactly(prefix);
        int length = BinaryPrimitives.ReadInt32LittleEndian(prefix);
        if (length <= 0 || length > stream.Length - stream.Position)
            return null;
        byte[] record = new byte[length];
        stream.ReadExactly(record);
        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(prefix[ChecksumOffset..]);
        return Checksum(record) == checksum ? record : null;
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            sum = BitOperations.Crc32C(sum, value);
        return ~sum;
    }
}
