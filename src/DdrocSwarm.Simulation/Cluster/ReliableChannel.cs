using System.Buffers.Binary;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One end of a stream of letters of any size to one peer. Akka delivers at most once and drops large frames, so letters are cut
/// into numbered frames, which are acknowledged, sent again after a silence, and dropped if they come twice or out of turn.
/// </summary>
internal sealed class ReliableChannel(long self, long peer)
{
    /// <summary>Half of Akka's limit for a frame.</summary>
    public const int FrameBytes = 64_000;

    private const int MostUnacknowledged = 32, MostLetterBytes = 1 << 30;

    private readonly Queue<byte[]> _unsent = [];
    private readonly Queue<SequencedChunk> _unacknowledged = [];
    private byte[] _received = [];
    private long _sent, _wanted;
    private int _cut, _held;
    private bool _owesAcknowledgement;

    /// <summary>The ticks in a row that frames have waited without one being acknowledged.</summary>
    public int SilentTicks { get; private set; }

    public bool Drained => _unsent.Count + _unacknowledged.Count == 0;

    public void Send(byte[] letter)
    {
        byte[] length = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, letter.Length);
        _unsent.Enqueue(length);
        _unsent.Enqueue(letter);
    }

    /// <summary>The frames to send now. Small letters share one.</summary>
    public List<SequencedChunk> Flush()
    {
        List<SequencedChunk> frames = [];
        while (_unsent.Count > 0 && _unacknowledged.Count < MostUnacknowledged)
        {
            using MemoryStream bytes = new();
            while (bytes.Length < FrameBytes && _unsent.TryPeek(out byte[]? next))
            {
                int taken = Math.Min(next.Length - _cut, FrameBytes - (int)bytes.Length);
                bytes.Write(next, _cut, taken);
                if ((_cut += taken) == next.Length)
                    _cut -= _unsent.Dequeue().Length;
            }
            frames.Add(new SequencedChunk(self, peer, _sent++, _wanted, bytes.ToArray()));
            _unacknowledged.Enqueue(frames[^1]);
        }
        if (_owesAcknowledgement && frames.Count == 0)
            frames.Add(new SequencedChunk(self, peer, 0, _wanted, []));
        _owesAcknowledgement = false;
        return frames;
    }

    /// <summary>The frames to send again, after 2, 4, 8 and then every 8 silent ticks.</summary>
    public SequencedChunk[] Tick()
    {
        SilentTicks = _unacknowledged.Count == 0 ? 0 : SilentTicks + 1;
        return SilentTicks is 2 or 4 || (SilentTicks > 0 && SilentTicks % 8 == 0) ? [.. _unacknowledged] : [];
    }

    /// <summary>The letters that a frame completes.</summary>
    public List<byte[]> Receive(SequencedChunk frame)
    {
        for (; _unacknowledged.TryPeek(out SequencedChunk? oldest) && oldest.Number < frame.Wanted; SilentTicks = 0)
            _unacknowledged.Dequeue();
        _owesAcknowledgement |= frame.Bytes.Length > 0;
        if (frame.Bytes.Length == 0 || frame.Number != _wanted)
            return [];

        _wanted++;
        if (_held + frame.Bytes.Length > _received.Length)
            Array.Resize(ref _received, (int)Math.Min(2L * (_held + frame.Bytes.Length), Array.MaxLength));
        frame.Bytes.CopyTo(_received, _held);
        Span<byte> rest = _received.AsSpan(0, _held + frame.Bytes.Length);
        List<byte[]> letters = [];
        while (rest.Length >= sizeof(int))
        {
            int length = BinaryPrimitives.ReadInt32LittleEndian(rest);
            if (length is < 0 or > MostLetterBytes)
                throw new InvalidDataException("A letter claims an impossible length.");
            if (rest.Length - sizeof(int) < length)
                break;
            letters.Add(rest.Slice(sizeof(int), length).ToArray());
            rest = rest[(sizeof(int) + length)..];
        }
        if (letters.Count > 0)
            rest.CopyTo(_received);
        _held = rest.Length;
        return letters;
    }
}
