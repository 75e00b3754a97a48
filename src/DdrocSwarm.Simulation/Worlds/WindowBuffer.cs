namespace DdrocSwarm.Simulation;

/// <summary>A window with the report of every robot and every adversary.</summary>
internal sealed record WindowReports(Window Window, Track[] Tracks, Incidents[] Incidents);

/// <summary>Takes windows and their reports in any order, and hands out whole windows in order of time.</summary>
internal sealed class WindowBuffer(int robots, int adversaries)
{
    private readonly Dictionary<int, Pending> _pending = [];
    private int _next;

    /// <summary>Keeps a window or a report of one. Any other message is refused.</summary>
    public bool TryAdd(object message)
    {
        switch (message)
        {
            case Window window:
                CountIn(window.Index).Window = window;
                return true;
            case Track track:
                CountIn(track.Window).Tracks[track.Robot] = track;
                return true;
            case Incidents incidents:
                CountIn(incidents.Window).Incidents[incidents.Adversary] = incidents;
                return true;
            default:
                return false;
        }
    }

    /// <summary>The next window, or null while a part of it is missing.</summary>
    public WindowReports? TakeNext()
    {
        if (_pending.GetValueOrDefault(_next) is not { Missing: 0, Window: { } window } whole)
            return null;
        _pending.Remove(_next);
        _next++;
        return new WindowReports(window, whole.Tracks, whole.Incidents);
    }

    private Pending CountIn(int window)
    {
        if (!_pending.TryGetValue(window, out Pending? pending))
        {
            pending = new Pending(robots, adversaries);
            _pending.Add(window, pending);
        }
        pending.Missing--;
        return pending;
    }

    private sealed class Pending(int robots, int adversaries)
    {
        public Track[] Tracks { get; } = new Track[robots];

        public Incidents[] Incidents { get; } = new Incidents[adversaries];

        public Window? Window { get; set; }

        public int Missing { get; set; } = robots + adversaries + 1;
    }
}
