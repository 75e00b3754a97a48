using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Decides one robot's steps. Its pilot chooses them, but for the journeys to a dock and back to the patrol. It never
/// takes a step after which its charge would not get it to a dock.
/// </summary>
internal sealed class RobotController
{
    private readonly EventSetup _setup;
    private readonly int _robot;
    private readonly bool _usesRadio;
    private readonly IPilot _pilot;
    private readonly BatteryState? _battery;

    /// <summary>The sites still to come on a journey.</summary>
    private readonly Queue<int> _journey = [];

    private Activity _activity = Activity.Patrolling;
    private int _site;
    private bool _isMoving = true;

    public RobotController(Trial trial, int robot)
    {
        _setup = trial.Setup;
        _robot = robot;
        _usesRadio = trial.UsesRadio;
        FirstVisit first = trial.FirstVisitOf(robot);
        _site = first.Site;
        _pilot = trial.Rule is { } rule
            ? new RulePilot(_setup, rule, trial.ViewOf(robot))
            : new PlanPilot(trial, robot, first);
        _battery = _setup.Docks is { } docks ? new BatteryState(docks, trial, robot, first.Site) : null;
    }

    private enum Activity
    {
        Patrolling,
        GoingToDock,
        Charging,
        Rejoining,
    }

    public Decision Decide(Turn turn)
    {
        foreach (RadioMessage message in turn.Heard)
            _pilot.Hear(message);
        int visited = _isMoving ? _site : Step.Nowhere;
        if (_isMoving)
            _pilot.Visit(_site, turn.Time);

        Step step = NextStep(turn.Time);
        _battery?.Take(step);
        _isMoving = step.Kind == StepKind.Move;
        if (_isMoving)
            _site = step.To;
        StatusReport? report = _usesRadio ? Report(turn.Time, visited, step) : null;
        return new Decision(step, report, _battery?.Charge ?? double.PositiveInfinity);
    }

    private StatusReport Report(double time, int visited, Step step)
    {
        bool isAtWork = _activity is Activity.Patrolling or Activity.Rejoining;
        TimetableLag? lag = _activity == Activity.Patrolling ? _pilot.Lag : null;
        return new StatusReport(_robot, time, visited, step.To, isAtWork, lag);
    }

    private Step NextStep(double time)
    {
        // New orders wait until a robot on its way to a dock is charged.
        if (_activity == Activity.Charging || (_activity != Activity.GoingToDock && _pilot.IsOutOfPlace))
            BeginRejoining(time);
        if (_journey.TryDequeue(out int next))
            return _setup.StepAlong(_site, next);
        if (_activity == Activity.GoingToDock)
        {
            _activity = Activity.Charging;
            return Step.Charge(_battery!.BeginCharging(time));
        }

        _activity = Activity.Patrolling;
        Step step = _pilot.NextStep(_site, time);
        int end = step.Kind == StepKind.Move ? step.To : _site;
        if (_battery is null || (_battery.Allows(step.Time, end) && !_battery.IsDue(time)))
            return step;
        ShortestPaths ways = WaysFromHere();
        Begin(Activity.GoingToDock, ways, _battery.BestDock(ways, end, except: Step.Nowhere));
        return NextStep(time);
    }

    private void BeginRejoining(double time)
    {
        ShortestPaths ways = WaysFromHere();
        int target = _pilot.Rejoin(time, ways);
        if (_battery is null || _battery.Allows(ways.Times[target], target))
        {
            Begin(Activity.Rejoining, ways, target);
            return;
        }
        // If even a full charge does not reach, the way leads by another dock.
        int justLeft = _activity == Activity.Charging ? _site : Step.Nowhere;
        Begin(Activity.GoingToDock, ways, _battery.BestDock(ways, target, except: justLeft));
    }

    private ShortestPaths WaysFromHere() => ShortestPaths.From(_setup.MapWithDwell, _site);

    private void Begin(Activity activity, ShortestPaths ways, int end)
    {
        _activity = activity;
        _journey.Clear();
        foreach (int site in ways.To(end))
            _journey.Enqueue(site);
    }
}
