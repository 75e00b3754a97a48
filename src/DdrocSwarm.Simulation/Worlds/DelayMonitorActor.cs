using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Measures each incident's delay. It matches a window once every robot and adversary has reported it, in whatever order they
/// do, and goes on past the horizon until the last incident is found, because dropping the open ones would flatter the patrol.
/// </summary>
internal sealed class DelayMonitorActor : UntypedActor
{
    private readonly WorldSetup _setup;
    private readonly DelayRecorder _tallier;
    private readonly IncidentMatcher _matcher;
    private readonly IActorRef _world;
    private readonly Dictionary<int, Reports> _reports = [];
    private int _next;
    private bool _finished;

    public DelayMonitorActor(WorldSetup setup, int replication, IActorRef world)
    {
        (_setup, _world, _tallier) = (setup, world, new DelayRecorder(setup, replication));
        _matcher = new IncidentMatcher(setup, _tallier);
    }

    public static Props Props(WorldSetup setup, int replication, IActorRef world) => Actors.Props(() => new DelayMonitorActor(setup, replication, world));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Batch late when _finished:
                late.Release();
                return;
            case Window window:
                Of(window.Index).Window = window;
                break;
            case Track track:
                Of(track.Window).Tracks[track.Robot] = track;
                break;
            case Incidents incidents:
                Of(incidents.Window).Incidents[incidents.Adversary] = incidents;
                break;
            default:
                Unhandled(message);
                return;
        }
        while (!_finished && _reports.GetValueOrDefault(_next) is { Missing: 0, Window: { } ready } reports)
            Match(ready, reports);
    }

    private void Match(Window window, Reports reports)
    {
        _reports.Remove(_next++);
        _matcher.Match(window, reports.Tracks, reports.Incidents);
        Array.ForEach(reports.Tracks, track => track.Release());
        Array.ForEach(reports.Incidents, incidents => incidents.Release());
        _finished = window.End >= _setup.Schedule.Horizon && _matcher.Open == 0;
        _world.Tell(_finished ? new Finished(_matcher.Close()) : new Matched(window.Index, _tallier.TakeFindings()));
    }

    // The reports of a window, counting the one that has just come.
    private Reports Of(int window)
    {
        Reports reports = _reports.GetValueOrDefault(window) ?? (_reports[window] = new Reports(_setup.Robots, _setup.Schedule.Sources.Length));
        reports.Missing--;
        return reports;
    }

    private sealed class Reports(int robots, int adversaries)
    {
        public Track[] Tracks { get; } = new Track[robots];

        public Incidents[] Incidents { get; } = new Incidents[adversaries];

        public Window? Window { get; set; }

        public int Missing { get; set; } = robots + adversaries + 1;
    }
}
