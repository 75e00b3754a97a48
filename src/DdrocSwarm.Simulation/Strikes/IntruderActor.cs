using Akka.Actor;
using Akka.Event;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>Intruder to world: the outcome at each strike point.</summary>
internal sealed record StrikesMade(StrikeTally[] Tallies) : IDeadLetterSuppression;

/// <summary>
/// The watching intruder. The agents' tracks pass through him on their way to the monitor, and he strikes where they
/// show one of his points. When the first steady stretch ends he has the missing strikes staged, so that every point
/// gets its full number however rare it is. The robots never notice him, so he changes no delay.
/// </summary>
internal sealed class IntruderActor : UntypedActor
{
    private readonly WorldSetup _setup;
    private readonly int _replication;
    private readonly IActorRef _monitor;
    private readonly IActorRef _world;
    private readonly StrikePoint[] _points;
    private readonly bool _strikes;

    /// <summary>One for each point; null where he does not watch.</summary>
    private readonly StrikeWatcher?[] _watchers;

    private readonly WindowBuffer _buffer;
    private readonly BatchMerger _merger = new();

    public IntruderActor(WorldSetup setup, int replication, IActorRef monitor, IActorRef world)
    {
        _setup = setup;
        _replication = replication;
        _monitor = monitor;
        _world = world;
        StrikeSchedule schedule = setup.Schedule.Strikes!;
        _points = schedule.Points;
        _strikes = replication < schedule.Replications;
        _watchers = [.. _points.Select(WatcherOf)];
        _buffer = new WindowBuffer(setup.Robots, adversaries: 0);
    }

    public static Props Props(WorldSetup setup, int replication, IActorRef monitor, IActorRef world) =>
        Actors.Props(() => new IntruderActor(setup, replication, monitor, world));

    protected override void OnReceive(object message)
    {
        if (!_buffer.TryAdd(message))
            Unhandled(message);
        while (_buffer.TakeNext() is { } reports)
        {
            if (reports.Window.End <= _setup.Schedule.MainEnd)
                Watch(reports);
            if (reports.Window.End == _setup.Schedule.MainEnd)
                _world.Tell(new StrikesMade([.. Enumerable.Range(0, _points.Length).Select(Complete)]));
            foreach (Track track in reports.Tracks)
            {
                _setup.Labels.ReplaceWithSites(track.Sites.AsSpan(0, track.Count));
                _monitor.Tell(track);
            }
        }
    }

    private StrikeWatcher? WatcherOf(StrikePoint point, int index)
    {
        RandomStream misses = RandomStreams.For(_setup.Schedule.Seed, StreamPurpose.MissedStrikes, _replication, index);
        return _strikes && point.IsWatched ? new StrikeWatcher(point, _setup, misses) : null;
    }

    private void Watch(WindowReports reports)
    {
        StrikeWatcher[] waiting = [.. _watchers.OfType<StrikeWatcher>().Where(watcher => watcher.WantsMore)];
        if (waiting.Length == 0)
            return;
        ReadOnlySpan<TimedEvent> visits = _merger.Merge(reports.Tracks, reports.Window);
        foreach (StrikeWatcher watcher in waiting)
            watcher.Observe(visits);
    }

    private StrikeTally Complete(int index)
    {
        if (!_strikes)
            return StrikeTally.None;
        StrikePoint point = _points[index];
        StrikeTally watched = _watchers[index]?.Finish() ?? StrikeTally.None;
        RandomStream random = RandomStreams.For(_setup.Schedule.Seed, StreamPurpose.StagedStrike, _replication, index);
        return watched.Plus(new StrikeStager(point, _setup).Run(point.Strikes - watched.Strikes, random));
    }
}
