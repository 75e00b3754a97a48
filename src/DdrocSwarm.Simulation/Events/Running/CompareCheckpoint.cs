using System.Security.Cryptography;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>The first record of a comparison's checkpoint. Its format tells it from a simulation's.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CompareCheckpointHeader(
    [property: Key(0)] int Format,
    [property: Key(1)] byte[] Fingerprint,
    [property: Key(2)] EventSchedule Schedule);

/// <summary>The finished trials of one comparison, kept in a <see cref="RecordLog"/>.</summary>
internal sealed class CompareCheckpoint : IDisposable
{
    public const int Format = 2;

    private readonly RecordLog _log;
    private readonly string _path;
    private readonly SiteMap _map;
    private readonly byte[] _fingerprint;

    /// <param name="path">The file.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="schedule">The schedule without cover plans, whose digits may differ between machines.</param>
    /// <param name="options">The options.</param>
    public CompareCheckpoint(string path, Plan plan, EventSchedule schedule, CompareOptions options)
    {
        byte[] stopping = BitConverter.GetBytes(options.Replications ?? options.Precision);
        _fingerprint = SHA256.HashData([.. RunFingerprint.Of(plan), .. MessagePackCodec.Write(schedule), .. stopping]);
        _path = path;
        _map = plan.Map;
        _log = RecordLog.Open(path);
    }

    /// <summary>The schedule of the run to resume, or null if none was begun.</summary>
    public EventSchedule? Stored()
    {
        if (!_log.IsLog())
            throw new InputException("This is not a checkpoint.", "Move it away, or use another --out.", _path);
        if (_log.Read().FirstOrDefault() is not { } record)
            return null;
        if (Checkpoint.Decode(() => Checkpoint.FormatOf(record), _path) == Format)
        {
            var header = Checkpoint.Decode(() => MessagePackCodec.Read<CompareCheckpointHeader>(record), _path);
            if (header.Fingerprint.SequenceEqual(_fingerprint))
                return header.Schedule;
        }
        throw Checkpoint.OfAnotherRun("another plan, seed, conditions or options", _path);
    }

    /// <summary>The stored tallies. Read them all before keeping another.</summary>
    public IEnumerable<Tally> Tallies(EventSchedule schedule)
    {
        foreach (byte[] record in _log.Read().Skip(1))
        {
            Tally tally = Checkpoint.Decode(() => MessagePackCodec.Read<Tally>(record), _path);
            yield return tally.Trial?.Fits(schedule, _map) == true ? tally : throw Checkpoint.Unreadable(_path);
        }
    }

    public void Begin(EventSchedule schedule)
    {
        _log.Clear();
        _log.Append(MessagePackCodec.Write(new CompareCheckpointHeader(Format, _fingerprint, schedule)));
    }

    public void Keep(Tally tally) => _log.Append(MessagePackCodec.Write(tally));

    public void Dispose() => _log.Dispose();
}
