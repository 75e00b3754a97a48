using System.Buffers.Binary;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One end of an ordered stream of messages of any size to one peer, by go-back-N. Akka delivers at most once and drops
/// large frames, so the stream of length-prefixed messages is cut into numbered chunks. These are acknowledged, sent
/// again after a silence, and dropped if they come twice or out of turn.
/// </summary>
internal sealed class ReliableChannel(long selfUid, long peerUid)
{
    /// <summary>Half of Akka's limit for a frame.</summary>
    private const int ChunkBytes = 64_000;

    /// <summary>The send window. Its 2 MB keep a fast link busy, and hold a heartbeat up only briefly.</summary>
    private const int MaxUnacknowledged = 32;

    /// <summary>Above any plan that the reader accepts, so a longer message is taken for corruption.</summary>
    private const int MaxMessageBytes = 1 << 30;

    /// <summary>The back-off between resends doubles up to this many ticks.</summary>
    private const int MaxResendTicks = 8;

    private readonly Queue<byte[]> _unsent = [];
    private readonly Queue<SequencedChunk> _unacknowledged = [];
    private int _firstUnsentOffset;
    private long _nextSequenceNumber;

    private byte[] _receiveBuffer = [];
    private int _receivedBytes;
    private long _nextExpected;
    private bool _owesAcknowledgement;

    /// <summary>The ticks in a row that chunks have waited without one being acknowledged.</summary>
    public int SilentTicks { get; private set; }

    /// <summary>Whether the peer has acknowledged everything that was sent.</summary>
    public bool IsDrained => _unsent.Count == 0 && _unacknowledged.Count == 0;

    public void Send(byte[] message)
    {
        byte[] lengthPrefix = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(lengthPrefix, message.Length);
        _unsent.Enqueue(lengthPrefix);
        _unsent.Enqueue(message);
    }

    /// <summary>The chunks to send now. Small messages share one.</summary>
    public List<SequencedChunk> Flush()
    {
        List<SequencedChunk> chunks = [];
        while (_unsent.Count > 0 && _unacknowledged.Count < MaxUnacknowledged)
        {
            SequencedChunk chunk = new(selfUid, peerUid, _nextSequenceNumber++, _nextExpected, TakeUnsentBytes());
            chunks.Add(chunk);
            _unacknowledged.Enqueue(chunk);
        }
        if (_owesAcknowledgement && chunks.Count == 0)
            chunks.Add(new SequencedChunk(selfUid, peerUid, SequenceNumber: 0, _nextExpected, Bytes: []));
        _owesAcknowledgement = false;
        return chunks;
    }

    /// <summary>The chunks to send again, after 2, 4, 8 and then every 8 silent ticks.</summary>
    public SequencedChunk[] Tick()
    {
        SilentTicks = _unacknowledged.Count == 0 ? 0 : SilentTicks + 1;
        bool resendDue = SilentTicks is 2 or 4 || SilentTicks % MaxResendTicks == 0;
        return resendDue ? [.. _unacknowledged] : [];
    }

    /// <summary>The messages that a chunk completes.</summary>
    /// <exception cref="InvalidDataException">The stream is corrupt.</exception>
    public List<byte[]> Receive(SequencedChunk chunk)
    {
        DropAcknowledged(chunk.NextExpected);
        if (chunk.Bytes.Length == 0)
            return [];
        // A repeat is acknowledged too, since the first acknowledgement may be what was lost.
        _owesAcknowledgement = true;
        if (chunk.SequenceNumber != _nextExpected)
            return [];

        _nextExpected++;
        AppendReceived(chunk.Bytes);
        return TakeWholeMessages();
    }

    private byte[] TakeUnsentBytes()
    {
        using MemoryStream bytes = new();
        while (bytes.Length < ChunkBytes && _unsent.TryPeek(out byte[]? first))
        {
            int count = Math.Min(first.Length - _firstUnsentOffset, ChunkBytes - (int)bytes.Length);
            bytes.Write(first, _firstUnsentOffset, count);
            _firstUnsentOffset += count;
            if (_firstUnsentOffset == first.Length)
            {
                _unsent.Dequeue();
                _firstUnsentOffset = 0;
            }
        }
        return bytes.ToArray();
    }

    private void DropAcknowledged(long nextExpectedByPeer)
    {
        while (_unacknowledged.TryPeek(out SequencedChunk? oldest) && oldest.SequenceNumber < nextExpectedByPeer)
        {
            _unacknowledged.Dequeue();
            SilentTicks = 0;
        }
    }

    private void AppendReceived(byte[] bytes)
    {
        int needed = _receivedBytes + bytes.Length;
        if (needed > _receiveBuffer.Length)
            Array.Resize(ref _receiveBuffer, (int)Math.Min(2L * needed, Array.MaxLength));
        bytes.CopyTo(_receiveBuffer, _receivedBytes);
        _receivedBytes = needed;
    }

    private List<byte[]> TakeWholeMessages()
    {
        Span<byte> rest = _receiveBuffer.AsSpan(0, _receivedBytes);
        List<byte[]> messages = [];
        while (rest.Length >= sizeof(int))
        {
            int length = BinaryPrimitives.ReadInt32LittleEndian(rest);
            if (length is < 0 or > MaxMessageBytes)
                throw new InvalidDataException("A message claims an impossible length.");
            Span<byte> body = rest[sizeof(int)..];
            if (body.Length < length)
                break;
            messages.Add(body[..length].ToArray());
            rest = body[length..];
        }
        if (messages.Count > 0)
            rest.CopyTo(_receiveBuffer);
        _receivedBytes = rest.Length;
        return messages;
    }
}
