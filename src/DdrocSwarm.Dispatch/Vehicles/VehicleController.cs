using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Dispatch.VehicleCondition;

namespace DdrocSwarm.Dispatch;

/// <summary>
/// The master control of one vehicle, with no clock and no network of its own. Every fault ends the same way: the order
/// is forgotten, the vehicle comes to rest, and a new order begins where it says it is.
/// </summary>
internal sealed class VehicleController
{
    private readonly DispatchSetup _setup;
    private readonly int _robot;
    private readonly IVehicleOutput _output;
    private readonly Odometer _odometer;
    private readonly MessageWriter _writer;
    private readonly OrderSender _sender;
    private readonly StateTracker _states;
    private readonly ConditionTracker _condition;
    private readonly VehicleLocator _locator;
    private readonly BatteryPolicy _battery;

    private ActiveOrder? _order;
    private VehicleState? _unlocatedState;
    private double? _stayBegan;
    private double _lastMoved;
    private bool _isStopping;

    public VehicleController(
        DispatchSetup setup, int robot, Assignment assignment, Odometer odometer, IVehicleOutput output, double now)
    {
        _setup = setup;
        _robot = robot;
        _output = output;
        _odometer = odometer;
        _writer = new MessageWriter(setup, robot);
        _sender = new OrderSender(setup, _writer, output);
        _states = new StateTracker(setup, now);
        _condition = new ConditionTracker(setup, robot, output);
        _locator = new VehicleLocator(setup);
        _battery = new BatteryPolicy(setup);
        Route = new Route(setup, robot, assignment);
    }

    public Route Route { get; }

    private long MovesLeft => (_setup.Options.Moves ?? long.MaxValue) - _odometer.Moves;

    public void OnState(VehicleState state, double now)
    {
        if (!_states.TryAccept(state, now))
            return;
        _writer.Version = state.Version;
        _battery.Observe(state);
        Route.SetDocking(_battery.NeedsDock);
        if (_order is not { } order)
            return;

        Complete(order.Follow(state, _setup.Map.Sites), now);
        _odometer.Observe(state, now);
        _sender.OnState(order, state, now);
        if (order.IsGoneFrom(state))
            _order = null;
    }

    public void OnConnection(ConnectionState connection)
    {
        _writer.Version = connection.Version;
        _states.OnConnection(connection.IsOnline);
    }

    public void OnBroker(bool isConnected) => _states.OnBroker(isConnected);

    public void StopReleasing() => _isStopping = true;

    /// <summary>Sends whatever is due. Call it after every event, and several times in a retry interval.</summary>
    public VehicleReport Advance(double now)
    {
        if (_states.TryRequest(now) && _states.Current(now)?.IsAutomatic != false)
            _output.Publish(_writer.InstantAction("stateRequest", "NONE"));

        VehicleState? state = _states.Current(now);
        bool isUnderControl = state is { IsAutomatic: true, Fault: null, Paused: false };
        if (!isUnderControl)
        {
            _odometer.Disturb();
            _stayBegan = null;
        }
        else if (!_isStopping && MovesLeft > 0)
        {
            Drive(state!, now);
        }
        if (!isUnderControl || state is not { Driving: false, HasRunningAction: false, NextSequenceId: not null })
            _lastMoved = now;

        _condition.Update(ConditionOf(state, now), now, Describe);
        return Report(now);
    }

    private void Drive(VehicleState state, double now)
    {
        bool isAtDock = _order is { Ahead: 0, IsConfirmed: true } && _setup.Docks.Contains(_order.Destination);
        if (_battery.TakeAction(state, isAtDock, now) is { } action)
            _output.Publish(_writer.InstantAction(action, "HARD"));
        // In either case a vehicle may reject an order that it would take a moment later.
        if (state.Charging || state.FieldViolation)
            return;

        if (_order is null || _sender.HasGivenUp || _order is { IsFull: true, Ahead: 0 })
        {
            if (state.IsIdle && _sender.MayBegin(now))
                BeginOrder(state, now);
        }
        else if (!_order.IsConfirmed)
        {
            _sender.ResendIfDue(_order, now);
        }
        else if (!_order.IsFull)
        {
            ExtendOrder(_order, state, now);
        }
    }

    private void BeginOrder(VehicleState state, double now)
    {
        _order = null;
        if (ReferenceEquals(state, _unlocatedState))
            return;
        // A rejection may mean that the vehicle's tolerance is tighter than ours, so every other try is strict.
        if (_locator.Locate(state, isStrict: _sender.Failures % 2 == 1) is not { } location)
        {
            _unlocatedState = state;
            return;
        }
        if (_odometer.Begin(location, now) is { } visit)
            _output.Record(visit);

        Route.StartFrom(location.Site);
        _stayBegan = null;
        List<Step> steps = location.Standing is null ? [] : [new Step(location.Site, Time: 1)];
        steps.AddRange(Route.Take(Room(steps.Count)));
        _order = new ActiveOrder(location);
        _order.Release(steps);
        _sender.Send(_order, state, now);
    }

    private void ExtendOrder(ActiveOrder order, VehicleState state, double now)
    {
        if (order.Ahead == 0 && state.IsIdle)
            SitOutStays(now);
        List<Step> steps = Route.Take(Room(order.Ahead));
        if (steps.Count == 0)
            return;
        _stayBegan = null;
        order.Release(steps);
        _sender.Send(order, state, now);
    }

    /// <summary>How many more nodes may be released.</summary>
    private long Room(int ahead) => Math.Min(_setup.Options.Release, MovesLeft) - ahead;

    // A stay is time for which nothing is released.
    private void SitOutStays(double now)
    {
        while (MovesLeft > 0 && Route.Peek() is { IsStay: true } stay)
        {
            _stayBegan ??= now;
            double end = _stayBegan.Value + (_setup.Map.Clock == Clock.Steps ? _odometer.SecondsPerStep : stay.Time);
            if (now < end)
                return;
            Route.Take(stay);
            Complete([stay], end);
            _stayBegan = end;
        }
        _stayBegan = null;
    }

    private void Complete(List<Step> steps, double now)
    {
        if (steps.Count == 0)
            return;
        _lastMoved = now;
        steps.ForEach(Route.OnReached);
        _odometer.Complete(steps, now).ForEach(_output.Record);
    }

    private VehicleCondition ConditionOf(VehicleState? state, double now) => state switch
    {
        _ when MovesLeft <= 0 && (_condition.Condition == Stopped || state is { IsIdle: true }) => Stopped,
        null => _states.IsOffline(now) ? Offline : Waiting,
        { IsAutomatic: false } => Manual,
        { Fault: not null } => Faulted,
        { Paused: true } => Paused,
        { Charging: true } => Charging,
        { IsIdle: true } when _isStopping && (_order is not { IsConfirmed: false } || !_sender.IsAnswerDue(now)) =>
            Stopped,
        _ when ReferenceEquals(state, _unlocatedState) => Unlocated,
        _ when _order is null => state.IsIdle ? Waiting : Busy,
        _ when now - _lastMoved > _setup.LostAfterSeconds => Blocked,
        _ when _sender.Failures > 0 => Rejecting,
        _ when Route.IsDocking => Docking,
        _ => Route.IsOnPatrol ? Patrolling : Joining,
    };

    private string? Describe(VehicleCondition condition) => (condition, _states.Latest) switch
    {
        (Offline, null) => $"sends no state on {_setup.Topic(_robot, "state")}",
        (Offline, _) => "is offline",
        (Manual, { } state) => $"is in the mode {Spelling.Quote(state.OperatingMode)}, and gets no orders",
        (Faulted, { } state) => $"reports {state.Fault}",
        (Paused, _) => "is paused",
        (Charging, _) => "is charging",
        (Unlocated, { } state) => _locator.Explain(state),
        (Busy, _) => "has an order from before, and gets a new one when that is done or cancelled",
        (Blocked, _) => "does not drive on",
        (Rejecting, _) => $"{_sender.Reason}. It gets a new one from where it stops",
        (Docking, { } state) => Text.Of($"has {state.Charge:0}% of its charge left, and goes to a dock"),
        _ => null,
    };

    private VehicleReport Report(double now)
    {
        VehicleCondition condition = _condition.Condition;
        bool isUnderWay = _order is { Ahead: > 0 } && condition != Stopped;
        VehicleStatus status = new(
            _setup.Options.Vehicles[_robot],
            condition,
            Site: _odometer.Site is { } site ? _setup.Map.Sites[site] : null,
            Destination: isUnderWay ? _setup.Map.Sites[_order!.Destination] : null,
            _odometer.Moves,
            Charge: _states.Latest is { } state ? Math.Round(state.Charge) : null);
        return new VehicleReport(_robot, status, Route.Assignment)
        {
            NextDue = Route.NextDue,
            IsAvailable = _condition.IsAvailable(now),
            IsLost = _condition.IsLost(now),
            HasSettled = _isStopping && condition is not (Joining or Patrolling or Docking or Rejecting),
        };
    }
}
