using System.Text;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>Appends to <c>visits.csv</c>. Each row goes to the system in one write, so it outlives a kill.</summary>
internal sealed class VisitLog : IDisposable
{
    private const int TimeDecimals = 6;

    private readonly SiteMap _map;
    private readonly RecordLog _lock;
    private readonly FileStream _file;

    /// <exception cref="FileInUseException">Another run is appending to it.</exception>
    public VisitLog(string path, SiteMap map)
    {
        _map = map;
        // The lock is a file of its own, so that others can read the visits meanwhile.
        _lock = RecordLog.Open(path + ".lock");
        try
        {
            _file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
            SeekEnd(path);
        }
        catch
        {
            _file?.Dispose();
            _lock.Dispose();
            throw;
        }
    }

    private static ReadOnlySpan<byte> Heading => "robot,time,site\n"u8;

    public void Append(Visit visit)
    {
        using StringWriter row = new();
        new CsvOutput(row).Row(visit.Robot, Math.Round(visit.Time, TimeDecimals), _map.Sites[visit.Site]);
        _file.Write(Encoding.UTF8.GetBytes(row.ToString()));
    }

    public void Dispose()
    {
        _file.Dispose();
        _lock.Dispose();
    }

    private void SeekEnd(string path)
    {
        Span<byte> start = stackalloc byte[Heading.Length];
        int length = _file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!Heading.StartsWith(start[..length]))
        {
            throw new InputException(
                "This is not a log of visits, so none is added to it.", "Move it, or use another --out.", path);
        }
        _file.Write(Heading[length..]);

        // A full disk may have cut the last row short, and the next must not run on from it.
        _file.Seek(-1, SeekOrigin.End);
        if (_file.ReadByte() != '\n')
            _file.Write("\n"u8);
    }
}
