namespace DdrocSwarm.Dispatch;

/// <summary>A run's notes: each is shown once, and the first are kept for the report.</summary>
internal sealed class NoteBook
{
    /// <summary>A run may last for months. The log has the rest.</summary>
    private const int MaxKept = 200;

    private readonly List<string> _kept = [];
    private readonly Dictionary<string, long> _droppedByTopic = [];
    private List<string> _unshown = [];

    public IReadOnlyList<string> Kept => _kept;

    public void Add(string note)
    {
        _unshown.Add(note);
        if (_kept.Count < MaxKept)
            _kept.Add(note);
    }

    /// <summary>Notes a topic's first, second, fourth, eighth message and so on, so a flood fills no log.</summary>
    public void Add(MessageDropped dropped)
    {
        long count = _droppedByTopic.GetValueOrDefault(dropped.Topic) + 1;
        _droppedByTopic[dropped.Topic] = count;
        if (long.IsPow2(count))
            Add(Text.Of($"A message on {dropped.Topic} was dropped ({count:N0} so far). {dropped.Reason}"));
    }

    public List<string> TakeUnshown()
    {
        List<string> notes = _unshown;
        _unshown = [];
        return notes;
    }
}
