using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Strikes at one point whenever the robots' visits offer it. Overlapping strikes would share their luck, so each
/// waits until the last is decided. The robots' next moves owe nothing to their earlier ones, so every strike is then
/// a fresh trial.
/// </summary>
internal sealed class StrikeWatcher
{
    private const int Any = -1;

    private readonly StrikePoint _point;
    private readonly StateLabels _labels;
    private readonly RobotConditions _conditions;
    private readonly int _startLabel;

    /// <summary>The state that the robot must be heading for, or <see cref="Any"/>.</summary>
    private readonly int _nextLabel;

    /// <summary>A later strike might not be decided while the steady stretch lasts.</summary>
    private readonly double _latestStart;

    private RandomStream _misses;
    private bool _isUnderWay;
    private double _start;
    private int _robot;
    private bool _isConfirmed;
    private bool _isMet;
    private long _strikes;
    private long _met;

    /// <summary>The stream decides which visits miss him, where any can.</summary>
    public StrikeWatcher(StrikePoint point, WorldSetup setup, RandomStream misses = default)
    {
        _conditions = setup.Conditions;
        _misses = misses;
        _point = point;
        _labels = setup.Labels;
        _startLabel = _labels.Of(point.Patrol, point.State);
        MoveSampler chain = setup.Samplers[0][point.Patrol];
        _nextLabel = point.Move is { } move ? _labels.Of(point.Patrol, chain.Patrol.Moves[move].To) : Any;
        _latestStart = setup.Schedule.MainEnd - point.TimeLimit;
    }

    public bool WantsMore => _strikes < _point.Strikes;

    /// <summary>Follows the visits of one window, which are in order of time and hold labels for sites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<TimedEvent> visits)
    {
        foreach (ref readonly TimedEvent visit in visits)
        {
            if (_isUnderWay)
                Follow(visit);
            if (visit.Site != _startLabel || _isUnderWay)
                continue;
            if (!WantsMore || visit.Time >= _latestStart)
                return;
            Begin(visit);
        }
    }

    /// <summary>The strikes made, once every visit of the steady stretch has been observed.</summary>
    public StrikeTally Finish()
    {
        if (_isUnderWay && _isConfirmed)
            Decide();
        return new StrikeTally(_strikes, Staged: 0, _met);
    }

    // A track shows which way the robot went only when it gets there. Until then the strike is not confirmed.
    private void Begin(TimedEvent visit)
    {
        _isUnderWay = true;
        _start = visit.Time;
        _robot = visit.Source;
        _isConfirmed = _nextLabel == Any;
        _isMet = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(TimedEvent visit)
    {
        if (!_isConfirmed && visit.Source == _robot)
        {
            if (visit.Site != _nextLabel)
            {
                _isUnderWay = false;
                return;
            }
            _isConfirmed = true;
        }
        double elapsed = visit.Time - _start;
        bool isOver = elapsed > _point.TimeLimit;
        // A robot that is there as he starts does not count.
        if (!isOver && elapsed > 0 && IsAtTarget(visit.Site) && _conditions.DrawDetection(_point.Site, ref _misses))
            _isMet = true;
        if (_isConfirmed && (_isMet || isOver))
            Decide();
    }

    private bool IsAtTarget(int label) =>
        _labels.SiteOf(label) == _point.Site && _labels.BelongsTo(label, _point.Patrol);

    private void Decide()
    {
        _isUnderWay = false;
        _strikes++;
        if (_isMet)
            _met++;
    }
}
