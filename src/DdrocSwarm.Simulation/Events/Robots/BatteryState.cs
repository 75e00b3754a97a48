using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One robot's battery, counted in running time. A link costs its usual time however late the robot is, since no
/// reserve could cover every delay that jitter allows. A team also takes turns by the clock, which needs no radio.
/// </summary>
internal sealed class BatteryState
{
    /// <summary>A stop takes at least this share of a full charge, so that time always passes.</summary>
    private const double ShortestStop = 1e-3;

    private readonly DockNetwork _docks;
    private readonly Clock _clock;
    private double _nextTurn;

    public BatteryState(DockNetwork docks, Trial trial, int robot, int site)
    {
        _docks = docks;
        _clock = trial.Setup.Map.Clock;
        int robots = trial.Setup.Robots;
        // The team starts as if it had long been taking turns, so some robots are in the middle of theirs.
        double untilTurn = (trial.ChargingDraw + robot) / robots * docks.Cycle;
        double chargingLeft = untilTurn - docks.UsualRun;
        double used = chargingLeft > 0 ? Full * chargingLeft / docks.Battery.Charge : -chargingLeft;
        double firstTurn = trial.Start + untilTurn - (chargingLeft > 0 ? docks.Cycle : 0);
        _nextTurn = robots > 1 ? firstTurn : double.PositiveInfinity;
        Charge = Math.Max(Full - _clock.RoundUp(used), docks.TimeToDock(site));
    }

    public double Charge { get; private set; }

    private double Full => _docks.Battery.Run;

    /// <summary>Whether the robot can run for a time, and still reach a dock from where that ends.</summary>
    public bool Allows(double time, int end) => time + _docks.TimeToDock(end) <= Charge;

    /// <summary>Whether it is this robot's turn to charge.</summary>
    public bool IsDue(double time) => time >= _nextTurn;

    public int BestDock(ShortestPaths ways, int target, int except) => _docks.BestDock(ways, Charge, target, except);

    /// <summary>How long to stay on the dock. A stop shortly before the robot's turn counts as that turn.</summary>
    public double BeginCharging(double time)
    {
        while (_nextTurn < time + _docks.UsualRun / 2)
            _nextTurn += _docks.Cycle;
        double fullStop = _docks.Battery.Charge;
        double toFill = fullStop * Math.Max(1 - Charge / Full, ShortestStop);
        // Leaving much sooner than planned would empty the battery before the next turn.
        double toEndOfTurn = double.IsFinite(_nextTurn) ? _nextTurn - _docks.UsualRun - time : 0;
        return _clock.RoundUp(Math.Max(toFill, Math.Min(toEndOfTurn, fullStop)));
    }

    public void Take(Step step) => Charge = step.Kind == StepKind.Charge ? Full : Charge - step.Time;
}
