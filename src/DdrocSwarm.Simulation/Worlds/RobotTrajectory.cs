using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One robot's position and random stream. It is always on its way to its next visit.</summary>
internal sealed class RobotTrajectory
{
    private readonly WorldSetup _setup;
    private readonly int _robot;
    private readonly Queue<Visit> _journey = [];
    private RandomStream _random;
    private MoveSampler? _beat;
    private Visit _next;
    private int _place, _phase, _lastCount;

    public RobotTrajectory(WorldSetup setup, int replication, int robot)
    {
        (_setup, _robot, _random) = (setup, robot, Streams.For(setup.Schedule.Seed, Role.Agent, replication, robot));
        _beat = setup.Duties[0][robot]!;
        _next = SteadyStart(_beat, 0);
    }

    public Track Walk(Window window)
    {
        if (_setup.InLockstep)
            return Steps(window, _beat!);
        BatchBuilder visits = new(_lastCount);
        for (PhaseTimes[] phases = _setup.Schedule.Phases; _phase + 1 < phases.Length && phases[_phase + 1].Start < window.End;)
        {
            Until(phases[_phase + 1].Start, ref visits);
            Change(phases[_phase].Start, phases[++_phase].Start);
        }
        Until(window.End, ref visits);
        return new Track(_robot, window.Index, _lastCount = visits.Count, visits.Sites, visits.Times);
    }

    private Track Steps(Window window, MoveSampler beat)
    {
        int count = (int)(window.End - window.Start);
        int[] sites = ThreadLocalArrayPool<int>.Rent(count);
        _place = beat.Steps(_place, ref _random, sites.AsSpan(0, count));
        return new Track(_robot, window.Index, count, sites, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Until(double end, ref BatchBuilder visits)
    {
        if (_beat is not { } beat)
            return;
        for (; _next.Time < end && _journey.Count > 0; _next = _journey.Dequeue())
            visits.Add(_next.Site, _next.Time);
        (double time, int site) = _next;
        (RandomStream random, int place) = (_random, _place);
        while (time < end)
        {
            visits.Add(site, time);
            (place, double taken) = beat.Next(place, ref random);
            (site, time) = (beat.SiteAt(place), time + taken);
        }
        (_random, _place, _next) = (random, place, new Visit(time, site));
    }

    // The end of the move that a robot in the steady state has under way. In steps it ends at once.
    private Visit SteadyStart(MoveSampler beat, double now)
    {
        (_place, double time) = beat.Start(_random.NextBits());
        return new Visit(now + (_setup.Map.Clock == Clock.Steps ? 0 : time * _random.NextDouble()), beat.SiteAt(_place));
    }

    // A robot with a new duty draws a steady-state walk of that patrol and heads for the first visit of it that it can make in time.
    // From then on it is exactly in the steady state, even on a fixed tour, which would never mix by itself.
    private void Change(double lastChange, double now)
    {
        MoveSampler? duty = _setup.Duties[_phase][_robot];
        if (_beat is null)
            _next = _next with { Time = _next.Time + (now - lastChange) };
        if (duty == _beat)
            return;
        _journey.Clear();
        if ((_beat = duty) is null)
            return;
        ShortestPaths ways = ShortestPaths.From(_setup.Map, _next.Site);
        Visit meeting = SteadyStart(_beat, now);
        while (_next.Time + ways.Times[meeting.Site] > meeting.Time)
        {
            (_place, double taken) = _beat.Next(_place, ref _random);
            meeting = new Visit(meeting.Time + taken, _beat.SiteAt(_place));
        }
        foreach (int site in ways.To(meeting.Site))
            _journey.Enqueue(new Visit(_next.Time + ways.Times[site], site));
        if (meeting.Time > _next.Time + ways.Times[meeting.Site])
            _journey.Enqueue(meeting);
    }
}
