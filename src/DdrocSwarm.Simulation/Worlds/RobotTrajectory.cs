using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One robot's position and random stream. It is always on its way to its next visit.
/// Where an intruder watches, the site of a visit is one of the <see cref="StateLabels"/>.
/// </summary>
internal sealed class RobotTrajectory
{
    private readonly WorldSetup _setup;
    private readonly int _replication;
    private readonly int _robot;

    /// <summary>The visits after the next one that take the robot to a new patrol.</summary>
    private readonly Queue<Visit> _journey = [];

    private RandomStream _random;

    /// <summary>The robot's part in the phase, or null while it is down.</summary>
    private RobotRole? _role;

    private Visit _next;
    private int _row;
    private int _phase;

    /// <summary>The size of the last batch, as a guess at the next.</summary>
    private int _lastCount;

    public RobotTrajectory(WorldSetup setup, int replication, int robot)
    {
        _setup = setup;
        _replication = replication;
        _robot = robot;
        _random = RandomStreams.For(setup.Schedule.Seed, StreamPurpose.Agent, replication, robot);
        _role = setup.Roles[0][robot]!;
        _next = DrawSteadyState(_role, 0);
    }

    /// <summary>The robot's visits in the window that follows the last one.</summary>
    public Track Advance(Window window)
    {
        if (_setup.InLockstep)
            return AdvanceInLockstep(window, _role!.Sampler);
        BatchBuilder visits = new(_lastCount);
        PhaseTimes[] phases = _setup.Schedule.Phases;
        while (_phase + 1 < phases.Length && phases[_phase + 1].Start < window.End)
        {
            MoveUntil(phases[_phase + 1].Start, ref visits);
            BeginNextPhase();
        }
        MoveUntil(window.End, ref visits);
        _lastCount = visits.Count;
        return new Track(_robot, window.Index, visits.Count, visits.Sites, visits.Times);
    }

    private Track AdvanceInLockstep(Window window, MoveSampler sampler)
    {
        int count = (int)(window.End - window.Start);
        int[] sites = ThreadLocalArrayPool<int>.Rent(count);
        _row = sampler.FillSteps(_row, ref _random, sites.AsSpan(0, count));
        return new Track(_robot, window.Index, count, sites, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveUntil(double end, ref BatchBuilder visits)
    {
        if (_role is not { Sampler: var sampler })
            return;
        while (_next.Time < end && _journey.Count > 0)
        {
            visits.Add(_next.Site, _next.Time);
            _next = _journey.Dequeue();
        }
        if (_setup.Conditions.Jitter > 0)
        {
            MoveWithJitterUntil(end, sampler, ref visits);
            return;
        }

        // Locals stay in registers, which fields would not.
        (double time, int site) = _next;
        RandomStream random = _random;
        int row = _row;
        while (time < end)
        {
            visits.Add(site, time);
            (row, double taken) = sampler.Next(row, ref random);
            site = sampler.LabelAt(row);
            time += taken;
        }
        _random = random;
        _row = row;
        _next = new Visit(time, site);
    }

    // It is kept apart, so that the loop without jitter has the registers to itself.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MoveWithJitterUntil(double end, MoveSampler sampler, ref BatchBuilder visits)
    {
        while (_next.Time < end)
        {
            visits.Add(_next.Site, _next.Time);
            _next = DrawVisitAfter(_next, sampler);
        }
    }

    /// <summary>Draws the next move of the patrol, and under jitter its time too.</summary>
    private Visit DrawVisitAfter(Visit last, MoveSampler sampler)
    {
        (_row, double meanTime) = sampler.Next(_row, ref _random);
        int label = sampler.LabelAt(_row);
        double taken = _setup.Conditions.DrawTime(SiteOf(last), _setup.Labels.SiteOf(label), meanTime, ref _random);
        return new Visit(last.Time + taken, label);
    }

    /// <summary>The end of the move that a robot in the steady state has under way. In steps it ends at once.</summary>
    private Visit DrawSteadyState(RobotRole role, double now)
    {
        // Every robot makes this very draw, so a team keeps in step wherever its agents run.
        RandomStream shared = RandomStreams.For(_setup.Schedule.Seed, StreamPurpose.TeamStart, _replication, _phase);
        MoveUnderWay start = role.Team.SteadyStart(role.Patrol, role.RobotInPatrol, shared.NextDouble(), ref _random);
        _row = MoveSampler.RowOf(role.Sampler.Patrol.Moves[start.Move].To);
        return new Visit(now + start.Remaining, role.Sampler.LabelAt(_row));
    }

    private void BeginNextPhase()
    {
        double lastChange = _setup.Schedule.Phases[_phase].Start;
        _phase++;
        double now = _setup.Schedule.Phases[_phase].Start;

        // A robot that was down has stood still, part-way through its move.
        if (_role is null)
            _next = _next with { Time = _next.Time + (now - lastChange) };
        RobotRole? before = _role;
        _role = _setup.Roles[_phase][_robot];
        // A spaced robot must take up its place in the new team even if its loop is the same.
        if (_role?.Sampler == before?.Sampler && _role is not { IsSpaced: true })
            return;
        _journey.Clear();
        if (_role is not null)
            Join(_role, now);
    }

    // The robot draws a steady-state walk of its new patrol and heads for the first visit of it that it can make in
    // time. From then on it is exactly in the steady state, even on a fixed tour, which would never mix by itself.
    // The journey there has no jitter, so that it is sure to arrive.
    private void Join(RobotRole role, double now)
    {
        MoveSampler sampler = role.Sampler;
        ShortestPaths ways = ShortestPaths.From(_setup.MapWithDwell, SiteOf(_next));
        Visit meeting = DrawSteadyState(role, now);
        while (_next.Time + ways.Times[SiteOf(meeting)] > meeting.Time)
            meeting = DrawVisitAfter(meeting, sampler);
        foreach (int site in ways.To(SiteOf(meeting)))
            _journey.Enqueue(new Visit(_next.Time + ways.Times[site], site));
        if (meeting.Time > _next.Time + ways.Times[SiteOf(meeting)])
            _journey.Enqueue(meeting);
    }

    private int SiteOf(Visit visit) => _setup.Labels.SiteOf(visit.Site);
}
