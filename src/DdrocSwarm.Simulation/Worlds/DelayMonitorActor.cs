using Akka.Actor;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Measures each incident's delay. It matches a window once every robot and adversary has reported it, in whatever
/// order they do. It goes on past the horizon until the last incident is found, because dropping the open ones would
/// flatter the patrol.
/// </summary>
internal sealed class DelayMonitorActor : UntypedActor
{
    private readonly WorldSetup _setup;
    private readonly DelayRecorder _recorder;
    private readonly IncidentMatcher _matcher;
    private readonly IActorRef _world;
    private readonly WindowBuffer _buffer;
    private bool _finished;

    public DelayMonitorActor(WorldSetup setup, int replication, IActorRef world)
    {
        _setup = setup;
        _world = world;
        _recorder = new DelayRecorder(setup, replication);
        RandomStream misses = RandomStreams.For(setup.Schedule.Seed, StreamPurpose.MissedIncidents, replication, 0);
        _matcher = new IncidentMatcher(setup, _recorder, misses);
        _buffer = new WindowBuffer(setup.Robots, setup.Schedule.Sources.Length);
    }

    public static Props Props(WorldSetup setup, int replication, IActorRef world) =>
        Actors.Props(() => new DelayMonitorActor(setup, replication, world));

    protected override void OnReceive(object message)
    {
        if (_finished && message is Batch late)
            late.Release();
        else if (!_buffer.TryAdd(message))
            Unhandled(message);
        while (!_finished && _buffer.TakeNext() is { } reports)
            Match(reports);
    }

    private void Match(WindowReports reports)
    {
        Window window = reports.Window;
        _matcher.Match(window, reports.Tracks, reports.Incidents);
        Array.ForEach(reports.Tracks, track => track.Release());
        Array.ForEach(reports.Incidents, incidents => incidents.Release());
        _finished = window.End >= _setup.Schedule.Horizon && _matcher.OpenCount == 0;
        if (_finished)
            _world.Tell(new Finished(_matcher.ToTally()));
        else
            _world.Tell(new Matched(window.Index, _recorder.TakeObserved()));
    }
}
