using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>A state of a patrol, and when the timetable of a spaced team has the robot there.</summary>
internal sealed record PatrolStop(Assignment Assignment, int State, double Due)
{
    public int Site => Assignment.Patrol.States[State];
}

/// <summary>One move of a route.</summary>
/// <param name="Site">Where it ends.</param>
/// <param name="Time">How long the plan says it takes.</param>
/// <param name="Stop">Where it ends in the patrol; null on the way to a patrol or a dock.</param>
/// <param name="IsStay">Whether it ends where it began.</param>
internal sealed record Step(int Site, double Time, PatrolStop? Stop = null, bool IsStay = false);

/// <summary>Draws one vehicle's moves as they are needed: the quickest way to its patrol, and then the chain.</summary>
internal sealed class Route(DispatchSetup setup, int robot, Assignment assignment)
{
    /// <summary>Robots add up the same times in different orders, so equal ones can differ by rounding.</summary>
    private const double TimetableTolerance = 1e-6;

    private readonly Queue<int> _way = [];
    private RandomStream _seeded = new(setup.Options.Seed ?? 0, robot);

    // The end of the steps taken so far, which is ahead of the vehicle.
    private int _site;
    private PatrolStop? _stop;
    private Step? _drawn;

    // The last stop of this assignment that the vehicle itself has reached.
    private PatrolStop? _reached;

    public Assignment Assignment { get; private set; } = assignment;

    public bool IsDocking { get; private set; }

    public bool IsOnPatrol { get; private set; }

    /// <summary>In a spaced team, the latest time of the timetable at which a step may begin.</summary>
    public double ClearedUntil { get; set; } = double.NegativeInfinity;

    /// <summary>In a spaced team, when the vehicle is due at the first stop that it has not reached.</summary>
    public double? NextDue => Assignment.Start is not null && _reached is { } stop
        ? stop.Due + Assignment.Patrol.MovesFrom(stop.State)[0].Time
        : Assignment.Start?.Time;

    /// <summary>Forgets the steps that were taken but not driven.</summary>
    public void StartFrom(int site)
    {
        _site = site;
        LeavePatrol();
    }

    public void Assign(Assignment next)
    {
        if (next.Start is null && next.Patrol == Assignment.Patrol)
            return;
        Assignment = next;
        ClearedUntil = double.NegativeInfinity;
        _reached = null;
        LeavePatrol();
    }

    public void SetDocking(bool isDocking)
    {
        if (isDocking != IsDocking)
            LeavePatrol();
        IsDocking = isDocking;
    }

    public void OnReached(Step step)
    {
        IsOnPatrol = step.Stop?.Assignment == Assignment;
        if (IsOnPatrol)
            _reached = step.Stop;
    }

    /// <summary>The next step; null at a dock, or while the rest of a spaced team is behind.</summary>
    public Step? Peek()
    {
        _drawn ??= Draw();
        bool isEarly = Assignment.Start is not null && _stop?.Due > ClearedUntil + TimetableTolerance;
        return isEarly ? null : _drawn;
    }

    /// <summary>Takes the step that <see cref="Peek"/> gave.</summary>
    public void Take(Step step)
    {
        _site = step.Site;
        _stop = step.Stop;
        _drawn = null;
    }

    /// <summary>Takes up to so many steps along links. An order cannot hold a stay, so they end before one.</summary>
    public List<Step> Take(long most)
    {
        List<Step> steps = [];
        while (steps.Count < most && Peek() is { IsStay: false } step)
        {
            Take(step);
            steps.Add(step);
        }
        return steps;
    }

    private void LeavePatrol()
    {
        _way.Clear();
        _stop = null;
        _drawn = null;
        IsOnPatrol = false;
    }

    private Step? Draw()
    {
        if (_stop is null && !IsGoal(_site))
            return StepTowardsGoal();
        if (IsDocking)
            return null;
        _stop ??= JoinAt(_site);
        Move move = Assignment.Patrol.Moves[Assignment.Moves.Pick(_stop.State, NextBits())];
        PatrolStop next = new(Assignment, move.To, _stop.Due + move.Time);
        return new Step(next.Site, move.Time, next, IsStay: next.Site == _site);
    }

    // A robot of a spaced team takes up its timetable where it left off.
    private bool IsGoal(int site)
    {
        if (IsDocking)
            return setup.Docks.Contains(site);
        return Assignment.Start is not null && _reached is { } stop ? site == stop.Site : Assignment.CanJoinAt(site);
    }

    private Step? StepTowardsGoal()
    {
        if (_way.Count == 0 && ShortestPaths.From(setup.Map, [_site], IsGoal) is { Goal: >= 0 } paths)
            paths.To(paths.Goal).ForEach(_way.Enqueue);
        if (!_way.TryDequeue(out int site))
            return null;
        PatrolStop? stop = _way.Count == 0 && !IsDocking ? JoinAt(site) : null;
        return new Step(site, setup.Map.Links[setup.Map.IndexOf(_site, site)].Time, stop);
    }

    private PatrolStop JoinAt(int site)
    {
        if (_reached?.Site == site)
            return _reached;
        if (Assignment.Start is { } start)
            return new PatrolStop(Assignment, start.State, start.Time);
        int[] states = [.. Assignment.Patrol.States.Index().Where(at => at.Item == site).Select(at => at.Index)];
        return new PatrolStop(Assignment, states[NextBits() % (ulong)states.Length], Due: 0);
    }

    private ulong NextBits() => setup.Options.Seed is null ? SecureRandom.NextBits() : _seeded.NextBits();
}
