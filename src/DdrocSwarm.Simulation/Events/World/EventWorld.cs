using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// All that robots do not decide: the virtual clock, how long a trip takes, whether a visit finds anything, breakdowns
/// and the radio. Call <see cref="NextTurn"/> and <see cref="Apply"/> in turn.
/// </summary>
internal sealed class EventWorld
{
    private readonly Trial _trial;
    private readonly EventSetup _setup;
    private readonly Radio _radio;
    private readonly TrialRecorder _recorder;
    private readonly Queue<Breakdown> _toAnnounce;

    /// <summary>When each station next has the turn.</summary>
    private readonly double[] _turnTimes;

    private readonly RobotState[] _robots;

    public EventWorld(Trial trial)
    {
        _trial = trial;
        _setup = trial.Setup;
        EventSchedule schedule = _setup.Schedule;
        int stations = _setup.Robots + (trial.HasPlanner ? 1 : 0);
        RandomStream radioRandom = trial.Stream(StreamPurpose.Radio);
        _radio = new Radio(stations, schedule.MessageDelay, schedule.MessageLoss, _setup.Outages, radioRandom);
        _recorder = new TrialRecorder(_setup, keepsReplay: trial.Replication == 0);
        _toAnnounce = new Queue<Breakdown>(schedule.Silence is null ? _setup.Outages.All : []);
        _turnTimes = Vectors.Of(stations, _ => trial.Start);
        _robots = new RobotState[_setup.Robots];
        for (int robot = 0; robot < _robots.Length; robot++)
        {
            FirstVisit first = trial.FirstVisitOf(robot);
            _turnTimes[robot] = first.Time;
            _robots[robot] = new RobotState
            {
                Site = first.Site,
                IsMoving = true,
                Random = trial.Stream(StreamPurpose.Conditions, robot),
            };
        }
    }

    /// <summary>The station that has the turn.</summary>
    public int Current { get; private set; }

    private double Now => _turnTimes[Current];

    /// <summary>Advances to the earliest turn, the lowest station first; null once all is measured.</summary>
    public Turn? NextTurn()
    {
        Current = 0;
        for (int station = 1; station < _turnTimes.Length; station++)
        {
            if (_turnTimes[station] < Now)
                Current = station;
        }
        if (_recorder.IsComplete(Now))
            return null;
        AnnounceBreakdowns();
        if (Current < _robots.Length && _robots[Current].IsMoving)
            Visit(ref _robots[Current]);
        return new Turn(Now, _radio.Collect(Current, Now));
    }

    public void Apply(Decision decision)
    {
        if (decision.Broadcast is { } message)
            _radio.Broadcast(Current, Now, message);
        if (Current == _robots.Length)
        {
            _turnTimes[Current] += decision.Step.Time;
            return;
        }

        ref RobotState robot = ref _robots[Current];
        _recorder.Begin(decision, robot.Site, Now);
        (StepKind kind, int to, double time) = decision.Step;
        robot.IsMoving = kind == StepKind.Move;
        if (robot.IsMoving)
        {
            time = _setup.Conditions.DrawTime(robot.Site, to, time, ref robot.Random);
            robot.Site = to;
        }
        _turnTimes[Current] = _setup.Outages.Postpone(Current, Now, Now + time);
    }

    public Tally ToTally() => Tally.Of(_trial.Index, _recorder.ToTally());

    private void Visit(ref RobotState robot)
    {
        bool finds = _setup.Conditions.DrawDetection(robot.Site, ref robot.Random);
        _recorder.Visit(Current, robot.Site, Now, finds);
    }

    private void AnnounceBreakdowns()
    {
        while (_toAnnounce.TryPeek(out Breakdown next) && next.At <= Now)
        {
            _toAnnounce.Dequeue();
            StatusReport report = new(next.Robot, next.At, Step.Nowhere, Step.Nowhere, IsAtWork: false, Lag: null);
            _radio.Broadcast(next.Robot, next.At, report, canBeLost: false);
        }
    }

    private struct RobotState
    {
        /// <summary>Where it stands, or where its move will end.</summary>
        public int Site;

        public bool IsMoving;
        public RandomStream Random;
    }
}
