using System.Buffers;
using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One robot's position and random stream. It is always on its way to its next visit.</summary>
internal sealed class Walker
{
    private readonly Stage _stage;
    private readonly int _robot;
    private readonly Queue<Visit> _journey = [];
    private RandomStream _random;
    private Beat? _beat;
    private Visit _next;
    private uint _row;
    private int _phase, _lastCount;

    public Walker(Stage stage, int replication, int robot)
    {
        (_stage, _robot, _random) = (stage, robot, Streams.For(stage.Schedule.Seed, Role.Agent, replication, robot));
        _beat = stage.Duties[0][robot]!;
        _next = SteadyStart(_beat, 0);
    }

    public Track Walk(Window window)
    {
        if (_stage.InLockstep)
            return Steps(window, _beat!);
        BatchBuilder visits = new(_lastCount);
        for (PhaseTimes[] phases = _stage.Schedule.Phases; _phase + 1 < phases.Length && phases[_phase + 1].Start < window.End;)
        {
            Until(phases[_phase + 1].Start, ref visits);
            Change(phases[_phase].Start, phases[++_phase].Start);
        }
        Until(window.End, ref visits);
        return new Track(_robot, window.Index, _lastCount = visits.Count, visits.Sites, visits.Times);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Track Steps(Window window, Beat beat)
    {
        int count = (int)(window.End - window.Start), site = _next.Site;
        int[] buffer = ArrayPool<int>.Shared.Rent(count), sites = beat.Sites;
        (RandomStream random, uint row, AliasTable table) = (_random, _row, beat.Table);
        foreach (ref int visit in buffer.AsSpan(0, count))
        {
            visit = site;
            site = sites[table.Draw(ref row, random.NextBits())];
        }
        (_random, _row, _next) = (random, row, new Visit(window.End, site));
        return new Track(_robot, window.Index, count, buffer, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Until(double end, ref BatchBuilder visits)
    {
        if (_beat is not { } beat)
            return;
        for (; _next.Time < end && _journey.Count > 0; _next = _journey.Dequeue())
            visits.Add(_next.Site, _next.Time);
        (double time, int site) = _next;
        (RandomStream random, uint row, AliasTable table, int[] sites, double[] times) = (_random, _row, beat.Table, beat.Sites, beat.Times);
        while (time < end)
        {
            visits.Add(site, time);
            int outcome = table.Draw(ref row, random.NextBits());
            (site, time) = (sites[outcome], time + times[outcome]);
        }
        (_random, _row, _next) = (random, row, new Visit(time, site));
    }

    // The end of the move that a robot in the steady state has under way. In steps it ends at once.
    private Visit SteadyStart(Beat beat, double now)
    {
        Move move = beat.Patrol.Moves[beat.Starts.Pick(0, _random.NextBits())];
        _row = beat.Table.Row(move.To);
        return new Visit(now + (_stage.Map.Clock == Clock.Steps ? 0 : move.Time * _random.NextDouble()), beat.Patrol.States[move.To]);
    }

    // A robot with a new duty draws a steady-state walk of that patrol and heads for the first visit of it that it can make in time.
    // From then on it is exactly in the steady state, even on a fixed tour, which would never mix by itself.
    private void Change(double lastChange, double now)
    {
        Beat? duty = _stage.Duties[_phase][_robot];
        if (_beat is null)
            _next = _next with { Time = _next.Time + (now - lastChange) };
        if (duty == _beat)
            return;
        _journey.Clear();
        if ((_beat = duty) is null)
            return;
        ShortestPaths ways = ShortestPaths.From(_stage.Map, _next.Site);
        Visit meeting = SteadyStart(_beat, now);
        while (_next.Time + ways.Times[meeting.Site] > meeting.Time)
        {
            int outcome = _beat.Table.Draw(ref _row, _random.NextBits());
            meeting = new Visit(meeting.Time + _beat.Times[outcome], _beat.Sites[outcome]);
        }
        foreach (int site in ways.To(meeting.Site))
            _journey.Enqueue(new Visit(_next.Time + ways.Times[site], site));
        if (meeting.Time > _next.Time + ways.Times[meeting.Site])
            _journey.Enqueue(meeting);
    }
}
